"""What each row of a model does for its hull."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from polyhedra.algebra.simplex import Simplex
from tighten.analysis.points import Points
from tighten.analysis.relaxation import Relaxation
from tighten.model import Constraint


class ModelRow(NamedTuple):
    """A row of the model; a ranged row gives two. The face is where the row is tight on the hull.

    A weak row defines no facet. A redundant one can go without changing the relaxation, even
    together with all the other redundant ones.
    """

    name: str
    constraint: Constraint
    role: Literal["equation", "facet", "weak", "redundant"]
    face_dimension: int


def model_rows(relaxation: Relaxation, points: Points) -> Iterator[ModelRow]:
    simplex = Simplex(relaxation.cone)
    inequalities = np.cumsum(~relaxation.is_equation) - 1
    tight_sets = points.tight(relaxation.vectors)
    for side, tight, inequality in zip(relaxation.sides, tight_sets, inequalities, strict=True):
        if side.is_bound:
            continue
        face = points.face_dimension(tight)
        row = ModelRow(side.name, side.constraint, "weak", face)
        if face >= max(points.dimension - 1, 0):
            row = row._replace(role="equation" if face == points.dimension else "facet")
        elif simplex.drop_if_redundant(int(inequality)):
            row = row._replace(role="redundant")
        yield row
