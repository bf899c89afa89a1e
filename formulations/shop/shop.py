"""A flexible job shop: machine types with speeds, and jobs that are chains of operations.

Every value is checked when it is built, and its numbers are made exact. An error begins with the
place of its cause, such as `jobs[3].operations[0]`.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

from formulations.shop.values import Number, label, listed, price, settle, vector, whole, wrong
from tighten import InputError


@dataclass(frozen=True)
class Machine:
    """A type of machine. Costs are per unit of time.

    Args:
        name: What operations call it.
        count: How many identical machines there are.
        standby_cost: Of each while it idles, until the last operation on the type ends.
        running_cost: One for each speed.

    Examples:
        >>> Machine("Lathe", count=2, running_cost=[0.5, 2]).running_cost
        (Fraction(1, 2), 2)
    """

    name: str
    _: KW_ONLY
    count: int = 1
    standby_cost: Number = 0
    running_cost: Sequence[Number] = (0,)

    def __post_init__(self) -> None:
        costs = enumerate(listed("running_cost", self.running_cost))
        settle(
            self,
            name=label("name", self.name),
            count=whole("count", self.count, least=1),
            standby_cost=price("standby_cost", self.standby_cost),
            running_cost=tuple(price(f"running_cost[{speed}]", cost) for speed, cost in costs),
        )


@dataclass(frozen=True)
class Job:
    """A chain of operations.

    Args:
        name: What schedules call it.
        operations: In order. Each maps the machine types that can do it to a duration per speed.
        release: Its earliest start.
        due: When it should end, if that matters.
        weight: The cost of each unit of time by which it ends after `due`.

    Examples:
        >>> Job("A", [{"Lathe": [4, 2]}, {"Mill": [3], "Saw": [5]}], due=6).operations[0]
        {'Lathe': (4, 2)}
    """

    name: str
    operations: Sequence[Mapping[str, Sequence[int]]]
    _: KW_ONLY
    release: int = 0
    due: int | None = None
    weight: Number = 1

    def __post_init__(self) -> None:
        operations = enumerate(listed("operations", self.operations))
        settle(
            self,
            name=label("name", self.name),
            operations=tuple(_Operation(f"operations[{j}]", given) for j, given in operations),
            release=whole("release", self.release, least=0),
            due=None if self.due is None else whole("due", self.due),
            weight=price("weight", self.weight),
        )


@dataclass(frozen=True)
class Shop:
    """A flexible job shop.

    Args:
        machines: Its machine types.
        jobs: Its jobs.
        horizon: The time by which all must end.

    Examples:
        >>> Shop([Machine("Mill")], [Job("A", [{"Mill": [3]}])], horizon=9).jobs[0].name
        'A'
    """

    machines: Sequence[Machine]
    jobs: Sequence[Job]
    horizon: int

    def __post_init__(self) -> None:
        settle(
            self,
            machines=_distinct("machines", self.machines, Machine),
            jobs=_distinct("jobs", self.jobs, Job),
            horizon=whole("horizon", self.horizon, least=1),
        )
        speeds = {machine.name: len(machine.running_cost) for machine in self.machines}
        for i, job in enumerate(self.jobs):
            for j, operation in enumerate(job.operations):
                _match_speeds(f"jobs[{i}].operations[{j}]", operation, speeds)


class _Operation(Mapping[str, tuple[int, ...]]):
    """Read-only like a mapping proxy, but it can be hashed and pickled."""

    def __init__(self, place: str, given: Mapping[str, Sequence[int]]) -> None:
        if not isinstance(given, Mapping):
            raise wrong(place, 'a mapping of machines to durations, such as {"M1": [3]}', given)
        if not given:
            raise InputError(f"{place} must name at least one machine")
        self._durations: dict[str, tuple[int, ...]] = {}
        for machine, durations in given.items():
            here = f"{place}.{label(f'{place}: the name of a machine', machine)}"
            self._durations[machine] = vector(here, durations, least=0)

    def __getitem__(self, machine: str) -> tuple[int, ...]:
        return self._durations[machine]

    def __iter__(self) -> Iterator[str]:
        return iter(self._durations)

    def __len__(self) -> int:
        return len(self._durations)

    def __hash__(self) -> int:
        return hash(frozenset(self.items()))

    def __repr__(self) -> str:
        return repr(self._durations)


def _distinct(
    place: str, given: Sequence[Machine | Job], kind: type[Machine | Job]
) -> tuple[Machine | Job, ...]:
    items = listed(place, given)
    first: dict[str, int] = {}
    for position, item in enumerate(items):
        if not isinstance(item, kind):
            raise wrong(f"{place}[{position}]", f"a {kind.__name__}", item)
        if (earlier := first.setdefault(item.name, position)) != position:
            raise InputError(f"{place}[{position}]: {place}[{earlier}] is named {item.name!r} too")
    return items


def _match_speeds(
    place: str, operation: Mapping[str, Sequence[int]], speeds: Mapping[str, int]
) -> None:
    for machine, durations in operation.items():
        if machine not in speeds:
            raise InputError(f"{place}: the shop has no machine {machine!r}")
        if len(durations) != speeds[machine]:
            raise InputError(
                f"{place}.{machine} must have one duration for each running cost of {machine}: "
                f"{speeds[machine]}, not {len(durations)}"
            )


def too_short(
    horizon: int, cause: str = "the machines cannot do all the jobs in that time"
) -> InputError:
    return InputError(f"the horizon of {horizon} is too short for any schedule: {cause}")


def safe_horizon(jobs: Iterable[Job]) -> int:
    """Time for all operations one after another at their slowest: it cuts off no optimum."""
    jobs = list(jobs)
    work = sum(max(map(max, operation.values())) for job in jobs for operation in job.operations)
    return max(1, max((job.release for job in jobs), default=0) + work)
