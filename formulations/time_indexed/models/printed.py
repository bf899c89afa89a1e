"""The time-indexed models as printed, but without the variables that the thesis fixes at 0."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from formulations.shop.shop import Job, Machine, Shop, too_short
from formulations.shop.values import vector, whole, wrong
from formulations.time_indexed.models.programme import Aim, Group, Programme, capacity, start_once
from formulations.time_indexed.models.tasks import Ints, Tasks
from formulations.time_indexed.models.windows import Windows
from tighten import LimitError, Linear, Model

MAKESPAN, TARDINESS = ("ti-make", "ti-make-prec"), ("ti-tard", "ti-tard-prec")
_MOST_NONZEROS = 300_000_000
_NONZEROS_AT_ONCE = 2_000_000


def time_indexed(shop: Shop, formulation: str = "ti-make", *, by: str = "tasks") -> Model:
    """Leffler's model over the shop's horizon.

    Args:
        shop: Each operation runs at its fastest speed.
        formulation: "ti-make" or "ti-tard", or either with "-prec" for (3.4) in place of (3.3e).
        by: "tasks" for variables x[t, k, u], or "operations" for x[i, j, k, u].

    Examples:
        >>> list(time_indexed(Shop([Machine("M")], [Job("A", [{"M": [3]}])], 4)).columns)
        ['x[0,0,0]', 'x[0,0,1]', 'C_max']
    """
    if by not in ("tasks", "operations"):
        raise wrong("by", '"tasks" or "operations"', by)
    return model_of(published(shop, formulation), by)


def single_machine(p: Sequence[int] = (2, 3, 2), T: int = 9) -> Model:
    """(3.6): x[j, u] says that job j starts at u. The sum of the ends is minimised.

    Args:
        p: The durations.
        T: All jobs end by then.

    Examples:
        >>> single_machine(p=(2, 3), T=5).rows["start[1]"]
        Constraint(terms={'x[1,0]': 1, 'x[1,1]': 1, 'x[1,2]': 1}, lower=1, upper=1)
    """
    p = vector("p", p, least=1)
    jobs = [Job(str(j), [{"M": [length]}]) for j, length in enumerate(p)]
    windows = published(Shop([Machine("M")], jobs, whole("T", T, least=1)), "ti-tard").windows
    model = Model("single-machine", p=p, T=T, n=len(p))
    model.add_columns("x", np.c_[windows.task, windows.time], integer=True, upper=1)
    for group in (start_once(windows), capacity(windows)):
        _add(model, group, group.keys[:, -1])
    model.minimize(Linear(zip(model.columns, windows.end.tolist(), strict=True)))
    return model


def form(formulation: str) -> tuple[Aim, bool]:
    """Its aim, and whether it has (3.4) for (3.3e)."""
    if formulation not in (names := (*MAKESPAN, *TARDINESS)):
        raise wrong("the formulation", f"one of {', '.join(names)}", formulation)
    return "makespan" if formulation in MAKESPAN else "tardiness", formulation.endswith("-prec")


def published(shop: Shop, formulation: str) -> Programme:
    windows = Windows.printed(Tasks.of(shop), shop.horizon)
    if windows.starved:
        raise too_short(shop.horizon, "a job cannot end by then even on its own")
    return Programme(windows, *form(formulation))


def model_of(programme: Programme, by: str = "tasks") -> Model:
    """By tasks its parameters are those of `task-chains`, whose families therefore apply."""
    windows, tasks = programme.windows, programme.windows.tasks
    if (count := programme.nonzeros) > _MOST_NONZEROS:
        raise LimitError(f"the model has {count:,} non-zeros, and the limit is {_MOST_NONZEROS:,}")
    p = np.zeros((len(tasks), len(tasks.capacity)), int)
    p[tasks.task, tasks.machine] = tasks.duration * (tasks.capacity[tasks.machine] == 1)
    table = tuple(map(tuple, p.tolist()))
    sizes = {"n": len(tasks), "K": p.shape[1], "T": windows.horizon + 1}
    model = Model("time-indexed", p=table, job=tuple(tasks.job.tolist()), **sizes)

    labels = np.c_[np.arange(len(tasks))] if by == "tasks" else np.c_[tasks.operation, tasks.job]
    index = np.c_[labels[windows.task], tasks.machine[windows.mode], windows.time]
    model.add_columns("x", index, integer=True, upper=1)
    if programme.aim == "makespan":
        model.minimize(model.continuous("C_max"))
    elif programme.aim == "tardiness":
        model.minimize(_tardiness(model, windows))
    for group in programme.groups:
        index = group.keys
        if group.name != "capacity":
            index = np.c_[labels[index[:, 0]], index[:, 1:]]
        _add(model, group, index)
    return model


def _add(model: Model, group: Group, index: Ints) -> None:
    """In pieces, so that only the model holds all the entries."""
    narrow = group.runs.value.astype(np.min_scalar_type(-abs(group.runs.value).max(initial=0) - 1))
    runs = replace(group.runs, value=narrow)
    pieces = 1 + group.runs.nonzeros // _NONZEROS_AT_ONCE
    for part in np.array_split(np.arange(group.runs.height), pieces):
        matrix, upper = runs[part].expanded(len(model.columns)), group.upper[part]
        lower = upper if group.name == "start" else None
        model.add_rows(group.name, matrix, lower=lower, upper=upper, indices=index[part])


def _tardiness(model: Model, windows: Windows) -> Linear:
    """(3.5), exactly."""
    tasks, names, terms = windows.tasks, list(model.columns), []
    for job, chain in zip(tasks.shop.jobs, tasks.chains, strict=True):
        last = windows.of_task(chain[-1])
        for name, end in zip(names[last], (windows.end[last] * tasks.step).tolist(), strict=True):
            late = 0 if job.due is None else max(end - job.due, 0)
            terms.append((name, end + job.weight * late))
    return Linear(terms)
