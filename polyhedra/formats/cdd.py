"""The .ine and .ext files of cddlib and lrs: a matrix between `begin` and `end`, and options."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import integer_rows
from polyhedra.algebra.numbers import Number, format_number, parse_number
from polyhedra.polyhedron import Representation
from polyhedra.runtime import InputError, located

_LINEARITY = ("linearity", "equality", "partial_enum")
_MAX_COLUMNS = 10_000
_NUMBER_TYPES = "integer|rational|real"


class Line(NamedTuple):
    number: int
    words: list[str]


def parse(text: str, generators_by_default: bool) -> Representation:
    before, body, after = _sections(text)
    has_generators = _has_generators(before, generators_by_default)
    rows, starts, width = _matrix(body)
    is_linear = np.zeros(len(rows), dtype=bool)
    is_linear[list(_linear_rows(before + after, len(rows)))] = True
    matrix = integer_rows(rows, width)
    rays, lines = matrix[~is_linear], matrix[is_linear]

    if has_generators:
        for row, start, linear in zip(rows, starts, is_linear, strict=True):
            if row[0] < 0 or (linear and row[0]):
                rule = "a line starts with 0" if linear else "a point starts with 1, a ray with 0"
                raise InputError(f"line {start}: {rule}, not with {format_number(row[0])}")
        if rows and not rays[:, 0].any():  # a cone leaves its apex, the origin, unsaid
            rays = np.vstack([rays, np.eye(1, width, dtype=np.int64)])
    elif any(line.words == ["nonnegative"] for line in before + after):
        rays = np.vstack([rays, np.eye(width, dtype=np.int64)[1:]])
    return Representation(Cone(rays, lines), has_generators)


def _has_generators(before: list[Line], by_default: bool) -> bool:
    kinds = set()
    for line in before:
        kinds |= set(re.findall(r"(?<!\S)([hv])\W?representation(?!\w)", " ".join(line.words)))
        if len(kinds) > 1:
            raise InputError(f"line {line.number}: the file says both H- and V-representation")
    return "v" in kinds if kinds else by_default


def _refuse_misspelt_linearity(line: Line) -> None:
    """Unknown lines pass as titles or options, but to skip this one would lose equations."""
    letters = re.sub(r"\d", "", "".join(line.words), flags=re.ASCII)
    if line.words[-1].isdigit() and get_close_matches(letters, ["linearity"], cutoff=0.81):
        raise InputError(f"line {line.number}: expected 'linearity', not {line.words[0][:40]!r}")


def _linear_rows(options: list[Line], rows: int) -> Iterator[int]:
    """The rows that the linearity options name. A list of them may run on over several lines."""
    for position, line in enumerate(options):
        if line.words[0] not in _LINEARITY:
            _refuse_misspelt_linearity(line)
            continue
        with located(f"line {line.number}"):
            numbers = [parse_number(word) for word in line.words[1:]]
            for later in takewhile(lambda it: it.words[0].isdigit(), options[position + 1 :]):
                if not numbers or numbers[0] >= len(numbers):
                    numbers += map(parse_number, later.words)
            if not numbers or numbers[0] != len(numbers) - 1:
                raise InputError("linearity takes a count, and then that many row numbers")
            for number in numbers[1:]:
                if not isinstance(number, int) or not 1 <= number <= rows:
                    raise InputError(f"linearity names row {format_number(number)}, of {rows} rows")
                yield number - 1


def _sections(text: str) -> tuple[list[Line], list[Line], list[Line]]:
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


def _matrix(body: list[Line]) -> tuple[list[list[Number]], list[int], int]:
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
