"""Shops from the instances of PyJobShop and fjsplib. Neither library is imported."""

from collections.abc import Collection, Sequence
from dataclasses import MISSING, fields
from itertools import pairwise
from typing import Any, NoReturn

from formulations.shop.shop import Job, Machine, Shop, safe_horizon
from tighten import InputError
from tighten.plugin import located


def as_shop(instance: Any) -> Shop:
    """Another library's instance as a shop. What a shop cannot express is refused.

    Args:
        instance: A PyJobShop Model or ProblemData, or an fjsplib Instance.

    Examples:
        >>> from fjsplib import Instance
        >>> as_shop(Instance(1, 2, 1, jobs=[[[(0, 3), (1, 4)]]], precedences=[])).jobs[0].operations
        ({'M1': (3,), 'M2': (4,)},)
    """
    kinds = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(instance).__mro__}
    if ("fjsplib", "Instance") in kinds:
        machines, jobs = _from_fjsplib(instance)
    elif ("pyjobshop", "Model") in kinds:
        machines, jobs = _from_pyjobshop(instance.data())
    elif ("pyjobshop", "ProblemData") in kinds:
        machines, jobs = _from_pyjobshop(instance)
    else:
        found = type(instance).__name__
        raise InputError(f"expected an instance of PyJobShop or fjsplib, and not a {found}")
    return Shop(machines, jobs, safe_horizon(jobs))


def _from_fjsplib(instance: Any) -> tuple[list[Machine], list[Job]]:
    """Machines are named as in the file, where they count from 1."""
    chains: set[tuple[int, int]] = set()
    jobs, first = [], 0
    for number, route in enumerate(instance.jobs):
        with located(f"job {number}"):
            options = ([(f"M{machine + 1}", time) for machine, time in one] for one in route)
            jobs.append(Job(f"J{number}", list(map(_operation, options))))
        chains.update(pairwise(range(first, first := first + len(route))))
    for before, after in sorted(chains ^ set(map(tuple, instance.precedences))):
        _refuse(f"the precedence of the operations {before} and {after} differs from a chain's")
    return [Machine(f"M{number + 1}") for number in range(instance.num_machines)], jobs


def _from_pyjobshop(data: Any) -> tuple[list[Machine], list[Job]]:
    _only(data.constraints, ["end_before_start"], "the constraints have")
    _only(data.objective, ["weight_makespan", "weight_total_tardiness"], "the objective has")
    makespan, tardiness = data.objective.weight_makespan, data.objective.weight_total_tardiness
    if makespan and tardiness:
        _refuse("the objective has both weight_makespan and weight_total_tardiness")
    machines = [_machine(resource, number) for number, resource in enumerate(data.resources)]
    earlier: list[set[int]] = [set() for _ in data.tasks]
    for number, task in enumerate(data.tasks):
        _only(task, ["job", "name"], f"task {task.name or number} has")
        if task.job is None:
            _refuse(f"task {task.name or number} belongs to no job")
    for arc in data.constraints.end_before_start:
        if arc.delay or data.tasks[arc.task1].job != data.tasks[arc.task2].job:
            _refuse(
                f"the precedence of tasks {arc.task1} and {arc.task2} has a delay or joins jobs"
            )
        earlier[arc.task2].add(arc.task1)
    jobs = []
    for number, job in enumerate(data.jobs):
        with located(f"job {job.name or number}"):
            _only(job, ["weight", "release_date", "due_date", "tasks", "name"], "it has")
            route = [_task(data, task, machines) for task in _chain(job.tasks, earlier)]
            # A shop with due dates is scheduled for tardiness, and one without for its makespan.
            due, weight = None if makespan else job.due_date, job.weight * (tardiness or 1)
            terms = {"release": job.release_date, "due": due, "weight": weight}
            jobs.append(Job(job.name or f"J{number}", route, **terms))
    return machines, jobs


def _machine(resource: Any, number: int) -> Machine:
    """A renewable resource, of which each task needs one unit, is that many identical machines."""
    name = resource.name or f"M{number}"
    if type(resource).__name__ not in ("Machine", "Renewable"):
        _refuse(f"the resource {name} is a {type(resource).__name__}")
    _only(resource, ["capacity", "name"], f"the resource {name} has")
    with located(f"the resource {name}"):
        return Machine(name, count=getattr(resource, "capacity", 1))


def _task(data: Any, task: int, machines: Sequence[Machine]) -> dict[str, list[int]]:
    options = []
    with located(f"task {data.tasks[task].name or task}"):
        for mode in (data.modes[number] for number in data.task2modes(task)):
            if len(mode.resources) != 1:
                _refuse(f"a mode needs {len(mode.resources)} resources at once")
            [resource] = mode.resources
            if hasattr(data.resources[resource], "capacity") and list(mode.demands) != [1]:
                _refuse(f"a mode's demand for {machines[resource].name} is not 1")
            options.append((machines[resource].name, mode.duration))
        return _operation(options)


def _operation(options: Sequence[tuple[str, int]]) -> dict[str, list[int]]:
    if len(dict(options)) < len(set(options)):
        _refuse("an operation has two durations on one machine")
    return {machine: [duration] for machine, duration in options}


def _chain(tasks: Collection[int], earlier: Sequence[set[int]]) -> list[int]:
    chain: list[int] = []
    while waiting := set(tasks).difference(chain):
        ready = sorted(task for task in waiting if not earlier[task] & waiting)
        if len(ready) != 1:
            _refuse(
                f"the tasks {', '.join(map(str, ready or sorted(waiting)))} are in no one order"
            )
        chain += ready
    return chain


def _only(record: Any, understood: Collection[str], subject: str) -> None:
    """Any other field must be at its default, so that one added to the library is refused too."""
    for field in fields(record):
        make = field.default_factory
        default = field.default if make is MISSING else make()
        if field.name not in understood and getattr(record, field.name) != default:
            _refuse(f"{subject} {field.name}")


def _refuse(cause: str) -> NoReturn:
    raise InputError(f"{cause}, which a shop cannot express")
