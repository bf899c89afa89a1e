"""The text of .poi and .ieq files."""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from polyhedra.algebra.matrices import Matrix
from polyhedra.algebra.simplex import Simplex
from polyhedra.formats.contents import Contents, Vector, numbered_names
from polyhedra.formats.linear import coordinates, row_text, vector_text
from polyhedra.formats.sections import REMARKS
from polyhedra.runtime import InputError


def text(contents: Contents) -> Iterator[str]:
    side = contents.representation
    if side.width == 1:
        raise InputError("PORTA's files need at least one coordinate")
    names = numbered_names(side.width - 1)
    yield f"DIM = {len(names)}\n\n"
    if legend := contents.legend():
        yield from _section("COMMENT", legend)
    yield from _generators(*side.cone) if side.has_generators else _rows(contents, names)
    yield "END\n"


def sorted_as_in_porta(rows: Matrix, has_generators: bool) -> Matrix:
    """Rows that differ by a permutation of the variables mostly end up side by side."""

    def key(position: int) -> list[int]:
        first, *rest = rows[position].tolist()
        written = rest if has_generators else [-entry for entry in rest]
        counts = Counter(written)
        return [first, *(counts[value] for value in range(-5, 6) if value), *written]

    return rows[sorted(range(len(rows)), key=key)]


def _generators(rows: Matrix, lines: Matrix) -> Iterator[str]:
    is_point = rows[:, 0] != 0
    yield from _section("CONV_SECTION", _numbered(_vectors(rows[is_point])))
    # There is no section for lines, so each is two opposite rays.
    if len(rays := np.vstack([lines, -lines, rows[~is_point]])):
        yield from _section("CONE_SECTION", _numbered(_vectors(rays)))


def _rows(contents: Contents, names: tuple[str, ...]) -> Iterator[str]:
    bounds = contents.lower_bounds, contents.upper_bounds
    remarks = _valid_point(contents), *bounds, contents.elimination_order
    for keyword, vector in zip(REMARKS, remarks, strict=True):
        if vector:
            yield from _section(keyword, [vector_text(vector)])
    inequalities, equations = contents.representation.cone
    yield "INEQUALITIES_SECTION\n"
    for rows, is_equation in (equations, True), (inequalities, False):
        texts = (row_text(row.tolist(), names, is_equation) for row in rows)
        yield from (f"{line}\n" for line in _numbered(texts))
    yield "\n"


def _valid_point(contents: Contents) -> Vector:
    """PORTA cannot convert a system without one, unless the origin satisfies it."""
    if contents.valid_point:
        return contents.valid_point
    simplex = Simplex(contents.representation.cone)
    return coordinates(simplex.vertex.tolist()) if simplex.feasible else ()


def _section(keyword: str, lines: Iterable[str]) -> Iterator[str]:
    yield f"{keyword}\n"
    yield from (f"{line}\n" for line in lines)
    yield "\n"


def _vectors(rows: Matrix) -> Iterator[str]:
    return (vector_text(coordinates(row.tolist())) for row in rows)


def _numbered(lines: Iterable[str]) -> Iterator[str]:
    return (f"({number:3}) {line}" for number, line in enumerate(lines, 1))
