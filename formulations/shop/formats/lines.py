"""What the readers of shop files share: the user's choices, lines of numbers, default horizons."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from formulations.shop.shop import Job, Machine, Shop, safe_horizon
from tighten import InputError

Part = TypeVar("Part")

_MOST_MACHINES = 100_000


@dataclass(frozen=True)
class Choices:
    """What a file may leave open."""

    pick: str | None = None
    first_machine: int | None = None

    def only(self, *taken: str) -> None:
        """Refuse any other choice, which would mean nothing in the reader's format."""
        for name, value in vars(self).items():
            if value is not None and name not in taken:
                raise InputError(f"--{name.replace('_', '-')} means nothing for a file like this")

    def picked(self, parts: Sequence[tuple[str, Part]]) -> Part:
        """The one meant among a file's instances, each of which comes with its name or ""."""
        named = [part for name, part in parts if name and name.lower() == (self.pick or "").lower()]
        if len(named) == 1:
            return named[0]
        places = {str(place): part for place, (_, part) in enumerate(parts, 1)}
        if self.pick in places or (self.pick is None and len(parts) == 1):
            return places[self.pick or "1"]
        names = ", ".join(name for name, _ in parts if name)
        ways = f"a position from 1 to {len(parts)}" + (f", or one of {names}" if names else "")
        if self.pick is None:
            raise InputError(f"the file holds {len(parts)} instances; give --pick {ways}")
        raise InputError(f"--pick {self.pick} does not name one instance; give {ways}")


class Line(NamedTuple):
    number: int
    words: list[str]

    @property
    def is_numeric(self) -> bool:
        """Whether it was meant to hold numbers. One of them may be mistyped."""
        digits = sum(bool(re.fullmatch(r"[-+]?[0-9.]+", word)) for word in self.words)
        return 2 * digits > len(self.words)

    def integers(self) -> list[int]:
        for word in self.words:
            if not re.fullmatch(r"[0-9]{1,18}", word):
                raise self.error(f"{word[:30]!r} is not a whole number from 0 to 10^18")
        return list(map(int, self.words))

    def error(self, cause: str) -> InputError:
        return InputError(f"line {self.number}: {cause}")


def lines_of(text: str) -> list[Line]:
    """The lines that hold more than blanks and a comment after #."""
    parted = enumerate((line.partition("#")[0].split() for line in text.split("\n")), 1)
    return [Line(number, words) for number, words in parted if words]


def numbered_shop(
    routes: Sequence[tuple[Line, Sequence[Mapping[int, int]]]], machines: int, first: int | None
) -> Shop:
    """Jobs J0, J1, ..., each from a line, whose operations map machines' numbers to durations.

    Machines are named M and the file's number. Without `first` they count from 1 if the file
    has the number `machines` and no 0.
    """
    if not 0 < machines <= _MOST_MACHINES:
        raise InputError(f"a shop has 1 to {_MOST_MACHINES:,} machines, not {machines}")
    if first is None:
        used = {number for _, route in routes for operation in route for number in operation}
        first = int(0 not in used and machines in used)
    elif first not in (0, 1):
        raise InputError(f"the first machine is 0 or 1, not {first!r}")
    numbers = range(first, first + machines)
    jobs: list[Job] = []
    for line, route in routes:
        for number in (number for one in route for number in one if number not in numbers):
            raise line.error(f"there is no machine {number}: they are {first} to {numbers[-1]}")
        operations = [{f"M{number}": [time] for number, time in one.items()} for one in route]
        jobs.append(Job(f"J{len(jobs)}", operations))
    return Shop([Machine(f"M{number}") for number in numbers], jobs, safe_horizon(jobs))
