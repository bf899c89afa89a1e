"""A shop as a CSV table, with a row for each operation, machine type and speed.

What belongs to a job or to a machine type may stand in any of its rows, or in all of them alike.
"""

import unicodedata
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from formulations.shop.formats.lines import Choices
from formulations.shop.formats.sheet import Row, find_header, rows_of
from formulations.shop.shop import Job, Machine, Shop, safe_horizon
from formulations.shop.values import Number, label, price, whole
from tighten import InputError
from tighten.plugin import located, parse_number

_LEAST = {"duration": 0, "release": 0, "due": None, "count": 1, "horizon": 1}


def resembles(text: str) -> float:
    return {0: 0, 1: 0, 2: 0.5}.get(len(find_header(text).known), 1)


def parse(text: str, choices: Choices) -> Shop:
    choices.only()
    if not (rows := list(_completed(rows_of(text)))):
        raise InputError("the table has no operations")
    for column in ("job", "machine"):
        _warn_of_lookalikes(rows, column)
    machines, speeds = [], {}
    for name, own in _grouped(rows, "machine").items():
        speeds[name] = by_speed = _ordered(own, "speed")
        rates = [_agreed(one, "running_cost").get("running_cost") for one in by_speed.values()]
        if None in rates and set(rates) != {None}:
            row = list(by_speed.values())[rates.index(None)][0]
            raise row.error(f"{name} has a running_cost for another speed, but none for this one")
        given = _agreed(own, "count", "standby_cost")
        machines.append(Machine(name, running_cost=[rate or 0 for rate in rates], **given))
    jobs = []
    for name, own in _grouped(rows, "job").items():
        operations = [
            {m: _durations(one, speeds[m]) for m, one in _grouped(step, "machine").items()}
            for step in _ordered(own, "operation").values()
        ]
        jobs.append(Job(name, operations, **_agreed(own, "release", "due", "weight")))
    return Shop(machines, jobs, _agreed(rows, "horizon").get("horizon") or safe_horizon(jobs))


def _completed(given: Iterable[Row]) -> Iterator[Row]:
    """Empty cells at the left repeat those above, as merged cells do."""
    rows, above = list(given), dict[str, str]()
    numbered = any("operation" in row.cells for row in rows)
    if not numbered and (row := next((row for row in rows if "speed" in row.cells), None)):
        raise row.error("a table with speeds needs the column 'operation'")
    for row in rows:
        if not numbered:
            row.cells["operation"] = str(row.line)
        for column in ("job", "operation", "machine"):
            if column in row.cells or column not in above:
                break
            row.cells[column] = above[column]
        for column in ("job", "operation", "machine", "duration"):
            if column not in row.cells:
                raise row.error(f"the {column} is missing")
            with located(f"line {row.line}"):
                label(f"the {column}", row.cells[column])
        above = row.cells
        yield row


def _warn_of_lookalikes(rows: Iterable[Row], column: str) -> None:
    """A name typed in two ways would silently become a second machine, or a second job."""
    seen: dict[str, str] = {}
    for name, (row, *_) in _grouped(rows, column).items():
        bare = unicodedata.normalize("NFKC", name).casefold().replace(" ", "").rstrip(".")
        if (other := seen.setdefault(bare, name)) != name:
            message = f"line {row.line}: {name!r} is taken as another {column} than {other!r}"
            warnings.warn(message, stacklevel=2)


def _grouped(rows: Iterable[Row], column: str) -> dict[str, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row.cells.get(column, "")].append(row)
    return groups


def _ordered(rows: Iterable[Row], column: str) -> dict[str, list[Row]]:
    """By number if all are numbers, and else in the order of the table."""
    groups = _grouped(rows, column)
    try:
        return {key: groups[key] for key in sorted(groups, key=parse_number)}
    except InputError:
        return groups


def _value(row: Row, column: str) -> Number:
    number = row.number(column)
    with located(f"line {row.line}"):
        place = f"the {column}"
        return whole(place, number, _LEAST[column]) if column in _LEAST else price(place, number)


def _agreed(rows: list[Row], *columns: str) -> dict[str, Any]:
    """The value of each column that any of the rows fills in."""
    values = {}
    for column in columns:
        if filled := [row for row in rows if column in row.cells]:
            first = filled[0]
            values[column] = _value(first, column)
            for row in (row for row in filled if _value(row, column) != values[column]):
                earlier = f"{first.cells[column]} in line {first.line}"
                raise row.error(f"the {column} is {row.cells[column]}, but {earlier}")
    return values


def _durations(rows: list[Row], speeds: Iterable[str]) -> list[int]:
    by_speed, first = _grouped(rows, "speed"), rows[0]
    for same in (same for same in by_speed.values() if len(same) > 1):
        raise same[1].error(f"line {same[0].line} has the same job, operation, machine and speed")
    for speed in (speed for speed in speeds if speed not in by_speed):
        machine = first.cells["machine"]
        raise first.error(f"this operation lacks a row for the speed {speed!r} of {machine}")
    return [int(_value(by_speed[speed][0], "duration")) for speed in speeds]
