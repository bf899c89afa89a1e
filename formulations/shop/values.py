"""Checks of single values. Each takes the value's place, and names it in its error."""

import re
import reprlib
from collections.abc import Iterable, Mapping
from fractions import Fraction
from os import PathLike
from typing import TypeVar

from tighten import InputError
from tighten.plugin import exact, format_number

Number = int | Fraction
FilePath = str | PathLike[str]
Item = TypeVar("Item")

# Control characters and line breaks would wreck a chart, and half a surrogate pair has no UTF-8.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")


def whole(place: str, value: object, least: int | None = None) -> int:
    number = _number(value)
    if not isinstance(number, int) or (least is not None and number < least):
        wanted = "a whole number" + ("" if least is None else f" of at least {least}")
        raise wrong(place, wanted, value)
    return number


def price(place: str, value: object) -> Number:
    number = _number(value)
    if number is None or number < 0:
        raise wrong(place, "a number of at least 0", value)
    return number


def label(place: str, value: object) -> str:
    if not isinstance(value, str) or not value.strip() or _UNPRINTABLE.search(value):
        raise wrong(place, "a line of printable text", value)
    return value


def listed(place: str, values: Iterable[Item]) -> tuple[Item, ...]:
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise wrong(place, "a list", values)
    if not (items := tuple(values)):
        raise InputError(f"{place} must not be empty")
    return items


def vector(place: str, values: Iterable[object], least: int) -> tuple[int, ...]:
    items = enumerate(listed(place, values))
    return tuple(whole(f"{place}[{k}]", value, least) for k, value in items)


def table(place: str, rows: Iterable[Iterable[object]], least: int) -> tuple[tuple[int, ...], ...]:
    checked = tuple(
        vector(f"{place}[{k}]", row, least) for k, row in enumerate(listed(place, rows))
    )
    if len(set(map(len, checked))) > 1:
        raise InputError(f"the rows of {place} must have one length")
    return checked


def job_data(p: Iterable[object], **times: Iterable[object]) -> list[tuple[int, ...]]:
    """The durations of some jobs, and as many of each kind of time."""
    vectors = [vector("p", p, 1), *(vector(name, given, 0) for name, given in times.items())]
    if len(set(map(len, vectors))) > 1:
        raise InputError(f"p, {' and '.join(times)} must have one length")
    return vectors


def settle(frozen: object, **fields: object) -> None:
    """Put checked values into a frozen dataclass that is being built."""
    for name, value in fields.items():
        object.__setattr__(frozen, name, value)


def wrong(place: str, wanted: str, value: object) -> InputError:
    if isinstance(value, Mapping | list | tuple):
        found = "a mapping" if isinstance(value, Mapping) else "a list"
    elif type(value) is int or isinstance(value, Fraction):
        found = reprlib.repr(format_number(value)).strip("'")
    else:
        found = reprlib.repr(value)
    return InputError(f"{place} must be {wanted}, not {found}")


def _number(value: object) -> Number | None:
    try:
        return None if isinstance(value, bool) else exact(value)
    except InputError:
        return None
