"""The files of FJSPLIB: `jobs machines`, perhaps with an average, and then a line for each job.

A job is its number of operations. Each of those is its number of machines, and as many pairs of a
machine and a duration.
"""

import re
from contextlib import suppress
from itertools import dropwhile, islice

from formulations.shop.formats.lines import Choices, Line, lines_of, numbered_shop
from formulations.shop.shop import Shop
from tighten import InputError

_HEADER = re.compile(r"[0-9]+ [0-9]+( [0-9]+([.,][0-9]*)?)?")


def resembles(text: str) -> float:
    """Mostly the share of lines whose counts add up, which they seldom do by chance."""
    header, *rows = _body(text) or [Line(0, [])]
    if not _HEADER.fullmatch(" ".join(header.words)):
        return 0
    whole = 0
    for row in rows:
        with suppress(InputError):
            whole += bool(_route(row))
    return (0.3 if len(header.words) == 3 else 0.05) + 0.7 * whole / max(len(rows), 1)


def parse(text: str, choices: Choices) -> Shop:
    choices.only("first_machine")
    if not (lines := _body(text)):
        raise InputError("no line holds the numbers of jobs and of machines")
    header, *rows = lines
    if not _HEADER.fullmatch(" ".join(header.words)):
        raise header.error("expected the numbers of jobs and of machines, and at most one more")
    jobs, machines = Line(header.number, header.words[:2]).integers()
    routes = [(row, _route(row)) for row in rows]
    if not jobs or len(rows) != jobs:
        raise header.error(f"{jobs} jobs are announced, and {len(rows)} lines follow")
    first = choices.first_machine
    if first is None:  # the original sets count from 1, and some leave their last machine idle
        first = int(all(0 not in operation for _, route in routes for operation in route))
    return numbered_shop(routes, machines, first)


def _body(text: str) -> list[Line]:
    return list(dropwhile(lambda line: not line.is_numeric, lines_of(text)))


def _route(row: Line) -> list[dict[int, int]]:
    numbers = iter(row.integers())
    route: list[dict[int, int]] = []
    if not (length := next(numbers)):
        raise row.error("a job has at least one operation")
    while len(route) < length:
        place = f"operation {len(route) + 1} of {length}"
        if not (count := next(numbers, 1)):
            raise row.error(f"{place} has no machine")
        if len(pairs := list(islice(numbers, 2 * count))) < 2 * count:
            raise row.error(f"the line ends before {place} does")
        route.append(dict(zip(pairs[::2], pairs[1::2], strict=True)))
        if len(route[-1]) < count:
            raise row.error(f"{place} names a machine twice")
    if next(numbers, None) is not None:
        raise row.error(f"the line goes on after the job's {length} operations")
    return route
