"""A facet that cuts off a point: where the line to it from the hull's centre leaves the hull.

An LP in floating point only suggests the facet's points. The facet is computed from them, and
checked, exactly.
"""

import numpy as np
from numpy.typing import NDArray

from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import Matrix, in_floats, product
from polyhedra.algebra.membership import Membership
from polyhedra.algebra.subspaces import echelon
from polyhedra.engines import dual
from tighten.analysis.points import Points
from tighten.solving.lp import ConeProgramme

_TOLERANCE = 1e-6


class FacetSeparator:
    """For the hull of some points. Those that are added later lie in the same affine hull."""

    def __init__(self, points: Points) -> None:
        self._points = points
        self._columns = echelon(points.all, range(points.all.shape[1]))[1]  # the others follow
        generators = _in_floats(points.all[:, self._columns])
        self._polar = ConeProgramme(generators, generators[:0], generators.sum(0) / len(points))

    def add(self, generator: Matrix) -> None:
        rays, lines = self._points.generators
        self._points = Points(Cone(np.vstack([rays, generator]), lines))
        self._polar.add(_in_floats(generator[:, self._columns]))

    def suggested(self, point: NDArray[np.float64]) -> Matrix | None:
        """A facet that seems to cut off the point (1, x), which satisfies the hull's equations."""
        row = self._polar.minimize(point[self._columns])
        if row is None or row @ point[self._columns] > -_TOLERANCE:
            return None
        everything = self._points.all
        is_tight = _in_floats(everything[:, self._columns]) @ row < _TOLERANCE
        found = dual(Cone(everything[~is_tight][:1], everything[is_tight]), "native").rays
        if len(found) and not self._points.violation(found) and self._points.is_facet(found[0]):
            return found[0]
        return None

    def violated_by(self, point: Matrix) -> Matrix | None:
        """A facet that cuts off the exact point (d, x), or None if the point is in the hull."""
        facet = self.suggested(_in_floats(point[np.newaxis])[0])
        if facet is not None and product(facet[np.newaxis], point)[0] < 0:
            return facet
        found = Membership(self._points.all[:, self._columns]).separator(point[self._columns])
        if found is None:
            return None
        facet = np.zeros(len(point), dtype=found.dtype)
        facet[self._columns] = found
        return facet


def _in_floats(generators: Matrix) -> NDArray[np.float64]:
    floats = in_floats(generators)
    return floats / np.where(floats[:, :1], floats[:, :1], 1)
