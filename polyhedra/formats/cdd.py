"""The .ine and .ext files of cddlib and lrs: a matrix between `begin` and `end`, and options."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import takewhile

import numpy as np

from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import integer_rows
from polyhedra.algebra.numbers import format_number, parse_number
from polyhedra.formats import cdd_layout
from polyhedra.formats.cdd_layout import Line
from polyhedra.representation import Representation
from polyhedra.runtime import InputError, located

_LINEARITY = ("linearity", "equality", "partial_enum")


def parse(text: str, generators_by_default: bool) -> Representation:
    before, body, after = cdd_layout.sections(text)
    has_generators = _has_generators(before, generators_by_default)
    rows, starts, width = cdd_layout.matrix(body)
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
