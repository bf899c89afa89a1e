"""How an .ine or .ext file is laid out: comments, sections, and the matrix with its header."""

import re
from typing import NamedTuple

from polyhedra.algebra.numbers import Number, parse_number
from polyhedra.runtime import InputError, located

_MAX_COLUMNS = 10_000
_NUMBER_TYPES = "integer|rational|real"


class Line(NamedTuple):
    number: int
    words: list[str]


def sections(text: str) -> tuple[list[Line], list[Line], list[Line]]:
    """The lines before `begin`, between it and `end`, and after that, without comments."""
    parts: list[list[Line]] = [[]]
    for number, line in enumerate(text.lower().split("\n"), 1):
        # lrs writes stars for a row count that it does not know yet.
        line = re.sub(rf"^\s*\*+(?=\s+\d+\s+({_NUMBER_TYPES})\s*$)", "?", line)
        words = re.split(r"[*#%]", line, maxsplit=1)[0].split()
        if words[:1] == ["begin"]:
            if len(parts) > 1:
                raise InputError(f"line {number}: a second matrix begins; a file holds one")
            parts.append([Line(number, [])])
            words = words[1:]
        ends = len(parts) == 2 and words[-1:] == ["end"]
        if words := words[:-1] if ends else words:
            parts[-1].append(Line(number, words))
        if ends:
            parts.append([])
    if len(parts) == 1:
        raise InputError("there is no line 'begin', so this is not an .ine or .ext file")
    if len(parts) == 2:
        raise InputError(f"line {number}: the file stops before 'end'; is it cut short?")
    return parts[0], parts[1], parts[2]


def matrix(body: list[Line]) -> tuple[list[list[Number]], list[int], int]:
    """The rows, the line on which each starts, and their width."""
    header, lines = _split_header(body)
    count, width = _size(header)
    numbers: list[Number] = []
    starts: list[int] = []
    for line in lines:
        begun, length = len(numbers) % width, len(line.words)
        # A row may span lines, and a line may hold several rows. Anything else is a slip that
        # would shift every later number into the wrong column.
        if begun + length > width and (begun or length % width):
            place, found = (starts[-1], begun) if begun else (line.number, length)
            raise InputError(f"line {place}: a row has {width} numbers, not {found}")
        with located(f"line {line.number}"):
            numbers += map(parse_number, line.words)
        if not begun:
            starts += [line.number] * max(length // width, 1)
    if begun := len(numbers) % width:
        raise InputError(f"line {starts[-1]}: a row has {width} numbers, not {begun}")
    if count not in (None, len(starts)):
        raise InputError(
            f"line {header.number}: the header promises {count} rows, and {len(starts)} follow"
        )
    return [numbers[i : i + width] for i in range(0, len(numbers), width)], starts, width


def _split_header(body: list[Line]) -> tuple[Line, list[Line]]:
    """The three words after `begin`, wherever the lines break, and the lines that follow them."""
    header: list[str] = []
    rest = []
    for number, words in body:
        missing = 3 - len(header)
        header += words[:missing]
        if words[missing:]:
            rest.append(Line(number, words[missing:]))
    return Line(next((line for line in body if line.words), body[0]).number, header), rest


def _size(header: Line) -> tuple[int | None, int]:
    text = " ".join(header.words)
    size = re.fullmatch(rf"(\?|[0-9]{{1,18}}) ([0-9]{{1,18}}) ({_NUMBER_TYPES})", text)
    with located(f"line {header.number}"):
        if not size:
            raise InputError(f"expected 'ROWS COLUMNS integer|rational|real', not {text[:60]!r}")
        if not 0 < int(size[2]) <= _MAX_COLUMNS:
            raise InputError(f"the number of columns must be 1 to {_MAX_COLUMNS:,}")
    return None if size[1] == "?" else int(size[1]), int(size[2])
