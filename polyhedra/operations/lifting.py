"""Sequential lifting: a row that is valid where some variables are fixed is made valid for all.

The variables are freed one at a time. Freeing x from its value v adds c·|x - v| to the row, with
the least c that keeps it valid. So a facet stays a facet whenever the dimension grows by one.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import Matrix, integer_rows, product
from polyhedra.algebra.numbers import Number, format_number
from polyhedra.formats.linear import coordinates, vector_text
from polyhedra.runtime import InputError


def lifted(
    generators: Cone, row: Matrix, fixed: Mapping[int, Number], names: Sequence[str]
) -> Matrix:
    """`fixed` gives the value of each column, in the order of lifting. `names` are for messages."""
    face = np.vstack([*generators, -generators.lines])
    steps = []
    for column, value in reversed(list(fixed.items())):
        distance = _distance(face, column, value, names[column - 1])
        away = product(face, distance) != 0
        steps.append((distance, face[away]))
        face = face[~away]
    if len(violating := face[product(face, row) < 0]):
        kind = "at the point" if violating[0, 0] else "along the ray"
        witness = vector_text(coordinates(violating[0].tolist()))
        raise InputError(f"the row is not valid before lifting: it fails {kind} {witness}")
    for distance, freed in reversed(steps):
        ratios = map(Fraction, (-product(freed, row)).tolist(), product(freed, distance).tolist())
        least = max(ratios, default=0)
        [row] = integer_rows([row.astype(object) + least * distance.astype(object)], len(row))
    return row


def _distance(face: Matrix, column: int, value: Number, name: str) -> Matrix:
    """The row of |x - v|, up to scale, which is linear only if v is a bound."""
    distance = np.zeros(face.shape[1], dtype=object)
    distance[[0, column]] = -value.numerator, value.denominator
    offsets = product(face, distance)
    setting = f"{name} = {format_number(value)}"
    if not face[offsets == 0, 0].any():
        raise InputError(f"no point has {setting} while the variables lifted after it are fixed")
    if (offsets < 0).any() and (offsets > 0).any():
        raise InputError(f"{setting} is neither its least value nor its greatest")
    return -distance if (offsets < 0).any() else distance
