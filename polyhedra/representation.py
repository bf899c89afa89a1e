"""One side of a polyhedron as it was given: nothing is converted, sorted or removed."""

from typing import NamedTuple, Self

import numpy as np

from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import no_rows
from polyhedra.polyhedron import Polyhedron


class Representation(NamedTuple):
    """Points, rays and lines, or else inequalities and equations, with any redundancy."""

    cone: Cone
    has_generators: bool

    @classmethod
    def of(cls, polyhedron: Polyhedron, has_generators: bool) -> Self:
        if polyhedron.dimension < 0:
            return cls.empty(polyhedron.vertices.shape[1], has_generators)
        if has_generators:
            generators = np.vstack([polyhedron.vertices, polyhedron.rays])
            return cls(Cone(generators, polyhedron.lines), True)
        return cls(Cone(polyhedron.facets, polyhedron.equations), False)

    @classmethod
    def empty(cls, width: int, has_generators: bool) -> Self:
        """The empty set: no generator, or the inequality -1 >= 0."""
        rows = no_rows(width) if has_generators else -np.eye(1, width, dtype=np.int64)
        return cls(Cone(rows, no_rows(width)), has_generators)

    @property
    def width(self) -> int:
        return int(self.cone.rays.shape[1])

    def polyhedron(self, engine: str = "native", threads: int | None = None) -> Polyhedron:
        build = Polyhedron._generated_by if self.has_generators else Polyhedron._cut_out_by
        return build(self.cone, engine, threads)
