"""Rows for models with modes, such as speeds, of which exactly one is chosen.

Within one mode the points satisfy equations that the whole hull does not. Such an equation becomes
two inequalities when each mode is given the least or the greatest value of its left-hand side.
These need not be facets, but they are far more regular than the facets are.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import Matrix, integer_rows, no_rows, product
from polyhedra.engines import dual
from tighten.analysis.forms import Forms
from tighten.analysis.points import Points
from tighten.analysis.relaxation import Relaxation
from tighten.model import Index, split_name


def lifted_rows(
    points: Points, own_equations: Matrix, relaxation: Relaxation
) -> Iterator[tuple[Matrix, tuple[str, Index] | None]]:
    """Each row with the variable of the mode that it came from, unless it names no mode."""
    modes = _modes(points, own_equations, relaxation)
    members = [points.vertices[points.vertices[:, mode] != 0] for mode in modes]
    for mode, own in zip(modes, members, strict=True):
        for equation in _equations(own, modes, own_equations, relaxation):
            for row in (equation, -equation):
                least = [_least(row, vertices) for vertices in members]
                # Uneven coefficients lift to ones too intricate to fit, so offer the plain row too.
                if min(least) == 0 and np.abs(row[1:]).max() > 1:
                    yield row, None
                lifted = row.astype(object)
                lifted[modes], lifted[0] = [row[0] - value for value in least], 0
                yield integer_rows([lifted], len(row))[0], split_name(relaxation.names[mode - 1])


def _modes(points: Points, equations: Matrix, relaxation: Relaxation) -> list[int]:
    """The columns of a symbol whose binaries all add up to 1, if the points are bounded."""
    symbols = np.array(["", *(split_name(name)[0] for name in relaxation.names)])
    values = points.vertices
    for equation in equations if len(values) == len(points.all) else ():
        columns = np.flatnonzero(equation[1:]) + 1
        is_whole = len(columns) > 1 and (symbols == symbols[columns[0]]).sum() == len(columns)
        is_binary = ((values[:, columns] == 0) | (values[:, columns] == values[:, :1])).all()
        if is_whole and is_binary and (equation[columns] == -equation[0]).all():
            return [column for column in columns.tolist() if values[:, column].any()]
    return []


def _equations(
    vertices: Matrix, modes: list[int], own: Matrix, relaxation: Relaxation
) -> Iterator[Matrix]:
    """The readable equations of one mode, which name neither a mode nor a lone variable."""
    others = vertices.copy()
    others[:, modes] = 0
    equations = dual(Cone(no_rows(others.shape[1]), others), "native").lines
    equations = equations[~(equations[:, modes] != 0).any(axis=1)]
    for equation in Forms(equations, own[:0], relaxation.names).basis():
        if np.count_nonzero(equation[1:]) > 1:
            yield equation


def _least(row: Matrix, vertices: Matrix) -> Fraction:
    return min(map(Fraction, product(vertices, row).tolist(), vertices[:, 0].tolist()))
