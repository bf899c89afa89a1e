"""A polyhedron P, held as the cone over {1} × P and the dual of that cone."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np

from polyhedra.algebra.cone import Cone, incidence
from polyhedra.algebra.matrices import Mask, Matrix, integer_rows, no_rows
from polyhedra.engines import both_sides
from polyhedra.runtime import InputError

if TYPE_CHECKING:
    from polyhedra.symmetry.classes import FacetClasses

Rows = Iterable[Iterable[object]]


@dataclass(frozen=True, eq=False, repr=False)
class Polyhedron:
    """Both minimal representations of a polyhedron, as integer matrices in canonical form.

    A row (b, a) of `facets` means b + a·x >= 0, and one of `equations` b + a·x = 0. A row (d, x)
    of `vertices` is the point x / d; rows of `rays` and `lines` are (0, x). The empty set has no
    rows at all. Build one with `from_points` or `from_inequalities`.
    """

    vertices: Matrix
    rays: Matrix
    lines: Matrix
    facets: Matrix
    equations: Matrix

    @classmethod
    def from_points(
        cls,
        points: Rows,
        rays: Rows = (),
        lines: Rows = (),
        *,
        engine: str = "native",
        threads: int | None = None,
    ) -> Self:
        """The convex hull of the points, plus the rays and lines. All are plain coordinates."""
        cone = _cone_of(
            [*([1, *point] for point in points), *([0, *ray] for ray in rays)],
            [[0, *line] for line in lines],
        )
        return cls._generated_by(cone, engine, threads)

    @classmethod
    def from_inequalities(
        cls,
        inequalities: Rows,
        equations: Rows = (),
        *,
        engine: str = "native",
        threads: int | None = None,
    ) -> Self:
        """The points x with b + a·x >= 0 for each inequality (b, a), and = 0 for each equation."""
        cone = _cone_of([list(row) for row in inequalities], [list(row) for row in equations])
        return cls._cut_out_by(cone, engine, threads)

    @classmethod
    def _generated_by(
        cls, generators: Cone, engine: str = "native", threads: int | None = None
    ) -> Self:
        if not generators.rays[:, 0].any():
            return cls._empty(generators.rays.shape[1])
        return cls._of_cones(*both_sides(generators, engine, threads))

    @classmethod
    def _cut_out_by(cls, rows: Cone, engine: str = "native", threads: int | None = None) -> Self:
        rows, generators = both_sides(homogenized(rows), engine, threads)
        if not generators.rays[:, 0].any():
            return cls._empty(rows.rays.shape[1])
        return cls._of_cones(generators, rows)

    @classmethod
    def _of_cones(cls, generators: Cone, rows: Cone) -> Self:
        # In lexicographic order the rays (0, x) come before the vertices.
        rays, vertices = np.split(generators.rays, [np.count_nonzero(generators.rays[:, 0] == 0)])
        # 1 >= 0 can be a facet of the cone, but is none of the polyhedron.
        facets = rows.rays
        if len(rays) or len(vertices) == 1:  # only then; to copy a long list takes time and memory
            facets = facets[(facets[:, 1:] != 0).any(axis=1)]
        return cls(vertices, rays, generators.lines, facets, rows.lines)

    @classmethod
    def _empty(cls, width: int) -> Self:
        return cls(*[no_rows(width)] * 5)

    @property
    def dimension(self) -> int:
        """The dimension of the affine hull, or -1 for the empty set."""
        return self.vertices.shape[1] - 1 - len(self.equations) if len(self.vertices) else -1

    @property
    def counts(self) -> dict[str, int]:
        """How many vertices, rays, lines, facets and equations there are."""
        return {kind: len(getattr(self, kind)) for kind in self.__dataclass_fields__}

    @cached_property
    def incidence(self) -> Mask:
        """Entry [i, j] says whether facet i is tight on generator j: vertices, then rays."""
        return incidence(self.facets, np.vstack([self.vertices, self.rays]))

    def facet_classes(self) -> "FacetClasses":
        """Which facets an affine map of the polyhedron onto itself takes to one another."""
        from polyhedra.symmetry.classes import facet_classes

        return facet_classes(
            self.vertices, Cone(self.rays, self.lines), Cone(self.facets, self.equations)
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polyhedron) and all(
            np.array_equal(getattr(self, kind), getattr(other, kind)) for kind in self.counts
        )

    def __repr__(self) -> str:
        counts = ", ".join(f"{kind}={count}" for kind, count in self.counts.items())
        return f"Polyhedron(dimension={self.dimension}, {counts})"


def homogenized(rows: Cone) -> Cone:
    """The rows together with 1 >= 0, which keeps their cone on the polyhedron's side."""
    positive = np.eye(1, rows.rays.shape[1], dtype=np.int64)
    return Cone(np.vstack([positive, rows.rays]), rows.lines)


def _cone_of(rays: list[list[object]], lines: list[list[object]]) -> Cone:
    width = len((rays or lines or [[]])[0])
    if not width:
        raise InputError("give at least one row, so that the number of coordinates is known")
    return Cone(integer_rows(rays, width), integer_rows(lines, width))
