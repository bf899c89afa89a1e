"""JSON whose numbers are never rounded, and whose repeated keys are not lost."""

import json
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from tighten import InputError
from tighten.plugin import format_number, parse_number


class Object(dict[str, Any]):
    """A JSON object. It keeps its repeated keys for the reader, which knows their place."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        self.repeated = [key for key, count in Counter(k for k, _ in pairs).items() if count > 1]


def loads(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=Object, parse_int=number, parse_float=number)
    except json.JSONDecodeError as error:
        found = repr(text[error.pos : error.pos + 20]) if text[error.pos :] else "the end"
        raise InputError(
            f"line {error.lineno}, column {error.colno}: this is not valid JSON "
            f"({error.msg.removesuffix(' at')} at {found})"
        ) from error
    except RecursionError as error:
        raise InputError("the JSON is nested too deeply") from error


def number(text: str) -> object:
    """The number, or else the text, so that the check of its field can name its place."""
    try:
        return parse_number(text)
    except InputError:
        return text


def dumps(value: object) -> str:
    """One line of JSON. A fraction that has no finite decimal becomes a string such as "1/3"."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{dumps(key)}: {dumps(item)}" for key, item in value.items()) + "}"
    if isinstance(value, tuple):
        return "[" + ", ".join(map(dumps, value)) + "]"
    if isinstance(value, int | Fraction):
        return _decimal(Fraction(value)) or f'"{format_number(value)}"'
    return json.dumps(value, ensure_ascii=False)


def _decimal(value: Fraction) -> str | None:
    places = value.denominator.bit_length()  # no fewer than its factors 2, or its factors 5
    scaled = value * 10**places
    if scaled.denominator != 1:
        return None
    sign, digits, _ = Decimal(scaled.numerator).as_tuple()
    return f"{Decimal((sign, digits, -places)):f}".rstrip("0").removesuffix(".")
