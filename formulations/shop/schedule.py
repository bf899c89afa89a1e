"""Schedules: where, how fast and when each operation runs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from formulations.shop.shop import Shop
from formulations.shop.values import label, settle, whole, wrong


@dataclass(frozen=True)
class Entry:
    """One operation, running in [start, end). Operations, speeds and times count from 0.

    Args:
        job: The job's name.
        machine: The machine type's name.
        operation: Its position in the job.
        speed: The position of its running cost.
        start: When it starts.
        end: When it ends.

    Examples:
        >>> Entry("A", "Mill", operation=0, speed=0, start=2, end=5).end
        5
    """

    job: str
    machine: str
    operation: int
    speed: int
    start: int
    end: int

    def __post_init__(self) -> None:
        settle(self, job=label("job", self.job), machine=label("machine", self.machine))
        numbers = ("operation", "speed", "start", "end")
        settle(self, **{name: whole(name, getattr(self, name), least=0) for name in numbers})


@dataclass(frozen=True, init=False)
class Schedule:
    """When and where each operation runs. Whether that suits a shop is for `check` to say.

    Args:
        entries: In any order.

    Examples:
        >>> Schedule([Entry("A", "Mill", 0, 0, 2, 5), Entry("B", "Mill", 0, 0, 0, 2)]).makespan
        5
    """

    entries: tuple[Entry, ...]

    def __init__(self, entries: Iterable[Entry]) -> None:
        settle(self, entries=tuple(entries))
        for position, entry in enumerate(self.entries):
            if not isinstance(entry, Entry):
                raise wrong(f"entries[{position}]", "an Entry", entry)

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.entries)

    def __len__(self) -> int:
        return len(self.entries)

    @property
    def makespan(self) -> int:
        return max((entry.end for entry in self), default=0)


def named(shop: Shop, rows: Iterable[Sequence[int]]) -> Schedule:
    """From the fields of entries, with the positions of the job and the machine for their names."""
    jobs, machines = shop.jobs, shop.machines
    return Schedule(Entry(jobs[i].name, machines[m].name, *rest) for i, m, *rest in rows)
