"""The text of each format."""

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction

import numpy as np

from polyhedra import _kernel
from polyhedra.algebra.matrices import Matrix
from polyhedra.algebra.numbers import format_number
from polyhedra.algebra.simplex import Simplex
from polyhedra.formats.contents import Contents, Vector, numbered_names
from polyhedra.formats.linear import coordinates, row_text, vector_text
from polyhedra.formats.sections import REMARKS
from polyhedra.polyhedron import Representation, homogenized
from polyhedra.runtime import InputError

_ROWS_AT_ONCE = 4096


def normaliz_text(contents: Contents) -> Iterator[str]:
    """Here a constant or a denominator comes last."""
    side = contents.representation
    if side.has_generators and not len(side.cone.rays):  # Normaliz refuses input without rows
        side = Representation.empty(side.width, has_generators=False)
    if side.has_generators:
        rows, lines = side.cone
        is_point = rows[:, 0] != 0
        vertices = np.roll(rows[is_point], -1, axis=1)
        blocks = {"vertices": vertices, "cone": rows[~is_point, 1:], "subspace": lines[:, 1:]}
    else:
        # Given no inequality, Normaliz would take the variables to be non-negative.
        cone = side.cone if len(side.cone.rays) else homogenized(side.cone)
        inequalities, equations = (np.roll(rows, -1, axis=1) for rows in cone)
        blocks = {"inhom_inequalities": inequalities, "inhom_equations": equations}
    yield f"/* {contents.warning} */\n" if contents.warning else ""
    yield f"amb_space {side.width - 1}\n"
    for keyword, rows in blocks.items():
        if len(rows):
            yield f"{keyword} {len(rows)}\n"
            yield from (f"{vector_text(row.tolist())}\n" for row in rows)
    # Without a goal, it would go on to count lattice points.
    yield "SupportHyperplanes\nExtremeRays\n"


def cdd_text(contents: Contents) -> Iterator[str]:
    """In the form that cddlib and lrs both read."""
    (others, linear), has_generators = contents.representation
    rational = has_generators and bool((others[:, 0] > 1).any())
    yield from (f"* {line}\n" for line in contents.comments())
    yield f"{'V' if has_generators else 'H'}-representation\n"
    if len(linear):
        yield f"linearity {len(linear)} {' '.join(map(str, range(1, len(linear) + 1)))}\n"
    size = f"{len(linear) + len(others)} {others.shape[1]}"
    yield f"begin\n{size} {'rational' if rational else 'integer'}\n"
    for rows in linear, others:
        if rational or rows.dtype == object:
            yield from (_line(row.tolist(), rational) for row in rows)
        else:
            for start in range(0, len(rows), _ROWS_AT_ONCE):
                yield _kernel.lines_of_text(rows[start : start + _ROWS_AT_ONCE].copy())
    yield "end\n"


def _line(row: list[int], rational: bool) -> str:
    denominator = (rational and row[0]) or 1
    return " ".join(format_number(Fraction(entry, denominator)) for entry in row) + "\n"


def porta_text(contents: Contents) -> Iterator[str]:
    side = contents.representation
    if side.width == 1:
        raise InputError("PORTA's files need at least one coordinate")
    names = numbered_names(side.width - 1)
    yield f"DIM = {len(names)}\n\n"
    if comments := contents.comments():
        yield from _section("COMMENT", comments)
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
