"""The files of JSPLIB and the OR-Library: `jobs machines`, then a line of pairs for each job.

A pair is a machine and a duration. The OR-Library has many instances in a file, each after a line
`instance NAME`, with prose between them.
"""

import re
from itertools import dropwhile

from formulations.shop.formats.lines import Choices, Line, lines_of, numbered_shop
from formulations.shop.shop import Shop
from tighten import InputError

_TITLE = re.compile(r"[ \t#]*instance[ \t]+(\S+)[ \t]*", re.IGNORECASE)


def resembles(text: str) -> float:
    """Mostly the share of lines with a pair for each machine, which few flexible shops have."""
    for _, (header, *rows) in _instances(text)[:1]:
        rows = [row for row in rows if row.is_numeric]
        full = sum(str(len(row.words) / 2) == f"{header.words[1]}.0" for row in rows)
        even = sum(len(row.words) % 2 == 0 for row in rows)
        return 0.1 + (0.6 * full + 0.2 * even) / max(len(rows), 1)
    return 0


def parse(text: str, choices: Choices) -> Shop:
    if not (instances := _instances(text)):
        raise InputError("no line holds just the numbers of jobs and of machines")
    header, *rest = choices.picked(instances)
    jobs, machines = header.integers()
    rows = [line for line in rest if line.is_numeric]
    if not jobs or len(rows) != jobs:
        raise header.error(f"{jobs} jobs are announced, and {len(rows)} lines of numbers follow")
    routes = [(row, _route(row)) for row in rows]
    # Where all other jobs visit every machine, a last one without a line end was cut off.
    complete = [len(route) == machines for _, route in routes]
    unended = rows[-1].number == text.count("\n") + 1
    if unended and jobs > 2 and all(complete[:-1]) and len(routes[-1][1]) < machines:
        raise rows[-1].error("the file seems cut short; if this job is whole, end its line")
    return numbered_shop(routes, machines, choices.first_machine)


def _instances(text: str) -> list[tuple[str, list[Line]]]:
    """Each instance's name, and its lines from the header on."""
    titles = {
        number: title[1]
        for number, line in enumerate(text.split("\n"), 1)
        if (title := _TITLE.fullmatch(line))
    }
    parts: list[tuple[str, list[Line]]] = [("", [])]
    waiting = sorted(titles, reverse=True)
    for line in lines_of(text):
        while waiting and waiting[-1] <= line.number:
            parts.append((titles[waiting.pop()], []))
        parts[-1][1].append(line)
    bodies = [(name, list(dropwhile(_is_prose, lines))) for name, lines in parts]
    return [(name, body) for name, body in bodies if body and len(body[0].words) == 2]


def _is_prose(line: Line) -> bool:
    return not line.is_numeric or any(word.isalpha() for word in line.words)


def _route(row: Line) -> list[dict[int, int]]:
    # Some collections end each job with the pair -1 -1.
    numbers = (Line(row.number, row.words[:-2]) if row.words[-2:] == ["-1"] * 2 else row).integers()
    if len(numbers) % 2 or not numbers:
        raise row.error(f"a job is pairs of a machine and a duration, not {len(numbers)} numbers")
    return [{machine: time} for machine, time in zip(numbers[::2], numbers[1::2], strict=True)]
