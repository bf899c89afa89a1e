"""Leffler's (3.8), on tasks that each start once on one of their machines."""

from collections.abc import Sequence

from formulations.energy.models.operation import refuse_huge
from formulations.shop.values import table, whole
from tighten import Model


def task_starts(p: Sequence[Sequence[int]] = ((2, 3), (3, 0), (2, 2)), T: int = 5) -> Model:
    """x[t, k, u]: task t starts on machine k at time u. It lasts p[t][k], where 0 forbids k.

    The rows are (3.2b) and (3.2d). Precedences and windows would only take points away.
    """
    p, T = table("p", p, least=0), whole("T", T, least=1)
    refuse_huge(len(p) * len(p[0]) * T)
    model = Model("task-starts", p=p, T=T, n=len(p), K=len(p[0]))
    tasks, machines = range(len(p)), range(len(p[0]))
    x = model.binary("x", [(t, k) for t in tasks for k in machines if p[t][k]], range(T))
    for t in tasks:
        model.add("start", {t: sum(x.get((t, k, u), 0) for k in machines for u in range(T)) == 1})
    for k in machines:
        for u in range(T):
            running = (x[t, k, s] for t in tasks for s in range(max(u - p[t][k] + 1, 0), u + 1))
            model.add("capacity", {(k, u): sum(running) <= 1})
    return model


_STARTS = "for k in range(K) if p[t, k] > 0 for u in range(T)"

POINTS = f"""
let machine[t] = sum(k * x[t, k, u] {_STARTS})  for t in range(n)
let start[t] = sum(u * x[t, k, u] {_STARTS})  for t in range(n)
let end[t] = start[t] + p[t, machine[t]]  for t in range(n)
fact end[t] == start[t] + p[t, machine[t]]  for t in range(n)
fact end[t] <= start[l] or end[l] <= start[t] or machine[t] != machine[l]  \
for t, l in combinations(range(n), 2)
define x[t, k, u] = k == machine[t] and u == start[t]  for t in range(n) {_STARTS}
"""

DESCRIPTION = f"""
given p[t, k], n, K, T
sample for p in [[[1], [2]], [[2], [4]], [[3], [2], [4]]] for T in (3, 7)
sample for p in [[[2, 3], [3, 0], [2, 2]], [[1, 4], [3, 1], [0, 3]]] for T in (2, 5)
{POINTS}"""

_OWN = "sum(x[t, k, s] for s in range(u - p[t, k], u + d))"
_RIVALS = "for l in range(n) if l != t"

VALID = f"""
wide_clique: {_OWN} + sum(x[l, k, s] {_RIVALS} for s in range(u - p[l, k] + d, u)) <= 1 \
if n > 1 for t in range(n) {_STARTS} for d in range(1, max(p[l, k] {_RIVALS}))
"""
