"""Taillard's layout: `jobs machines ...`, a matrix of durations, then one of machines from 1.

His own files head the three parts with `Nb of jobs, ...`, `Times` and `Machines`, and hold several
instances. Copies of them often have only the numbers.
"""

from formulations.shop.formats.lines import Choices, Line, lines_of, numbered_shop
from formulations.shop.shop import Shop
from tighten import InputError


def resembles(text: str) -> float:
    lines = lines_of(text)
    if {"times", "machines"} <= {" ".join(line.words).lower().rstrip(":") for line in lines}:
        return 1
    header, *rows = [line for line in lines if line.is_numeric] or [Line(0, [])]
    if len(header.words) < 2 or not rows:
        return 0
    narrow = sum(str(len(row.words)) == header.words[1] for row in rows) / len(rows)
    return 0.95 * narrow if narrow > 0.5 and str(len(rows)) != header.words[0] else 0


def parse(text: str, choices: Choices) -> Shop:
    header, rows = choices.picked([("", instance) for instance in _instances(text)])
    machines = header.integers()[1]
    for row in rows:
        if len(row.words) != machines:
            raise row.error(f"{machines} numbers are expected, not {len(row.words)}")
    half = len(rows) // 2
    routes = [
        (order, [{m: time} for m, time in zip(order.integers(), times.integers(), strict=True)])
        for times, order in zip(rows[:half], rows[half:], strict=True)
    ]
    return numbered_shop(routes, machines, choices.first_machine)


def _instances(text: str) -> list[tuple[Line, list[Line]]]:
    lines = [line for line in lines_of(text) if line.is_numeric]
    if not lines:
        raise InputError("no line holds the numbers of jobs and of machines")
    instances, at = [], 0
    while at < len(lines):
        header = lines[at]
        jobs, *others = header.integers()
        if not jobs or not others:
            raise header.error("the numbers of jobs and of machines are expected")
        rows = lines[at + 1 : at + 1 + 2 * jobs]
        if len(rows) < 2 * jobs:
            raise header.error(
                f"{jobs} jobs need {2 * jobs} lines of durations and machines; {len(rows)} follow"
            )
        instances.append((header, rows))
        at += 1 + len(rows)
    return instances
