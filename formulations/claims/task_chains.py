"""The lifting of (3.8) by a job's other tasks, as a family. `task-starts` has (3.8) itself."""

from collections.abc import Sequence
from itertools import combinations

from formulations.claims import task_starts as loose
from formulations.shop.values import vector
from tighten import InputError, Model


def task_chains(
    p: Sequence[Sequence[int]] = ((2, 3), (3, 0), (2, 2)),
    job: Sequence[int] = (0, 0, 1),
    T: int = 6,
) -> Model:
    """As `task-starts`, where the tasks of one job run in their order."""
    starts, job = loose.task_starts(p, T), vector("job", job, least=0)
    if len(job) != len(p):
        raise InputError("job must have one entry for each row of p")
    model, x = starts.copy(), starts["x"]
    model.name, model.parameters["job"] = "task-chains", job
    for first, second in combinations(range(len(p)), 2):
        if job[first] == job[second]:
            end = sum((u + p[t][k]) * x[t, k, u] for t, k, u in x if t == first)
            start = sum(u * x[t, k, u] for t, k, u in x if t == second)
            model.add("order", {(first, second): end <= start})
    return model


DESCRIPTION = f"""
given p[t, k], job[t], n, K, T
sample for p in [[[1], [2], [3]], [[2, 3], [3, 0], [2, 2]]] \
for job in [[0, 0, 1], [0, 1, 1], [0, 0, 0], [0, 1, 2]] for T in (4, 7)
{loose.POINTS}
fact job[t] != job[l] or end[t] <= start[l]  for t, l in combinations(range(n), 2)
"""


def _running(tasks: str, since: str, until: str) -> str:
    starts = f"range({since} - p[l, k] + 1, {until} + 1)"
    return f"sum(x[l, k, s] for l in range(n) if {tasks} for s in {starts})"


JOB_CLIQUE = (
    f"{_running('l == t', 'a', 'b')} + {_running('job[l] != job[t]', 'b', 'a')} + "
    f"{_running('job[l] == job[t] and l < t', 'b', 'b')} + "
    f"{_running('job[l] == job[t] and l > t', 'a', 'a')} <= 1 "
    "for t in range(n) for k in range(K) if p[t, k] > 0 for a, b in combinations(range(T), 2)"
)

VALID = f"job_clique: {JOB_CLIQUE}"
