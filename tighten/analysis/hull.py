"""The hull of a small model, in the model's own names, and how far the model is from it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial
from typing import Any, Literal, NamedTuple

import numpy as np

from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import Matrix, narrowed
from polyhedra.algebra.simplex import Simplex
from polyhedra.description import Description
from polyhedra.formats.contents import Contents
from polyhedra.hull import convert
from polyhedra.operations.redundancy import implications
from polyhedra.polyhedron import Polyhedron, Representation
from polyhedra.runtime import (
    Clock,
    InputError,
    LimitError,
    check_time,
    doing,
    until_stopped,
    within,
)
from tighten.analysis.forms import Forms, clutter
from tighten.analysis.points import Points
from tighten.analysis.relaxation import Point, Relaxation, as_constraint, as_point
from tighten.analysis.shifts import Shifts, shift_groups
from tighten.model import Constraint, Model

ROUTES = ("enumerate", "vertices")

_MOST_OF_A_PART = 500  # facets kept of an incomplete hull, since time is up


class HullRow(NamedTuple):
    """An equation or a facet. `sources` name the model's rows and bounds that state it.

    A facet is new if none does, and an equation if the relaxation does not imply it.
    """

    constraint: Constraint
    new: bool
    sources: tuple[str, ...]


class ModelRow(NamedTuple):
    """A row of the model; a ranged row gives two. The face is where the row is tight on the hull.

    A weak row defines no facet. A redundant one can go without changing the relaxation, even
    together with all the other redundant ones.
    """

    name: str
    constraint: Constraint
    role: Literal["equation", "facet", "weak", "redundant"]
    face_dimension: int


class FacetClass(NamedTuple):
    """The positions of facets that the hull's affine symmetries take to one another."""

    facets: tuple[int, ...]
    new: int


class ModelHull:
    """Unless it is `complete`, other facets may be missing."""

    _left_out: tuple[str, ...] = ()

    def __init__(
        self, model: Model, route: str, max_points: int, engine: str, **means: Any
    ) -> None:
        if route not in ROUTES:
            raise InputError(f"there is no route {route!r}: choose {' or '.join(ROUTES)}")
        self.model = model.copy()
        self._relaxation = relaxation = Relaxation(model)
        self.missed_point: Point | None = None
        self.true_hull: bool | None = True
        if route == "enumerate":
            self._points = Points.of(relaxation, max_points, engine)
        else:
            self._points = Points.among_vertices(relaxation, engine)
        given = Description(Contents(Representation.of_generators(self._points.generators)))
        found = (
            convert(given, progress=doing, **means)
            if engine == "native"
            else given.polyhedron(engine=engine)
        )
        self._found, self.complete = found, isinstance(found, Polyhedron)
        if isinstance(found, Polyhedron):
            self._rows = Cone(found.facets, found.equations)
        else:
            self._rows = Cone(found._some_rows(_MOST_OF_A_PART), found.linear)
        if route == "vertices":
            self._look_for_missed_point(max_points, engine)

    @property
    def hull(self) -> Polyhedron:
        """Its columns follow the model's variables."""
        if not isinstance(self._found, Polyhedron):
            raise LimitError(f"the hull is incomplete: {self._found.reason}")
        return self._found

    @property
    def dimension(self) -> int:
        return self._points.dimension

    @property
    def counts(self) -> dict[str, int]:
        facets = {
            "facets": len(self._rows.rays),
            "new_facets": sum(not sources for sources in self._facet_sources),
        }
        return {"points": len(self._points), **self._found.counts, **facets}

    @cached_property
    def equations(self) -> list[HullRow]:
        relaxation, found = self._relaxation, []
        for vector in self._forms.basis():
            same = (relaxation.vectors == vector).all(1) | (relaxation.vectors == -vector).all(1)
            sources = self._names(np.flatnonzero(same & relaxation.is_equation).tolist())
            new = self._vertex_beyond(np.array([vector, -vector])) is not None
            found.append(HullRow(as_constraint(vector, relaxation.names, True), new, sources))
        return found

    @cached_property
    def facets(self) -> list[HullRow]:
        """The facets, the most readable first."""
        vectors, order = self._readable
        facets = []
        for i in order:
            check_time()
            row, sources = as_constraint(vectors[i], self._relaxation.names), self._facet_sources[i]
            facets.append(HullRow(row, not sources, self._names(sources)))
        return facets

    @cached_property
    def classes(self) -> list[FacetClass]:
        """In the order of their first, most readable, facets."""
        members: dict[int, list[int]] = {}
        for position, number in enumerate(self.hull.facet_classes().numbers[self._readable[1]]):
            members.setdefault(number, []).append(position)
        return [
            FacetClass(tuple(own), sum(self.facets[position].new for position in own))
            for own in members.values()
        ]

    @cached_property
    def shifts(self) -> list[Shifts]:
        """Groups of three or more facets, all new or all old, that are shifts of each other."""
        (vectors, order), kinds = self._readable, [facet.new for facet in self.facets]
        return shift_groups(vectors[order], kinds, self._rows.lines, self._relaxation.names)

    @cached_property
    def rows(self) -> list[ModelRow]:
        return list(_model_rows(self._relaxation, self._points)) if len(self._points) else []

    @property
    def ideal(self) -> bool | None:
        """Whether the relaxation is the hull already. None if an incomplete hull cannot tell."""
        is_settled = self.complete and "fractional_vertex" not in self._left_out
        return False if self.fractional_vertex else is_settled or None

    @cached_property
    def fractional_vertex(self) -> Point | None:
        """A vertex of the relaxation outside the hull, if there is one."""
        if not self._simplex.feasible:
            return None
        if not len(self._points):
            return as_point(self._simplex.vertex, self._relaxation.names)
        facets, equations = self._rows
        new = facets[[not sources for sources in self._facet_sources]]
        return self._vertex_beyond(np.vstack([equations, -equations, new]))

    def _finish(self, *early: str) -> None:
        """Work out now what a report needs. `_left_out` names what there was no time for."""
        doing("comparing the model's rows with the hull")
        optional: dict[str, object] = {"shifts": [], "fractional_vertex": None, "rows": []}
        with until_stopped():
            for part in ("facets", *early, "equations", *optional):
                getattr(self, part)
            return
        with Clock.overtime() as clock:
            if "facets" not in vars(self):
                self._shorten()
            _ = self.facets, self.equations
            for part, missing in optional.items():
                if not within(clock.left / 4, partial(hasattr, self, part)):
                    vars(self)[part], self._left_out = missing, (*self._left_out, part)

    def _shorten(self) -> None:
        """Keep only so many facets as can be shown at once."""
        if len(self._rows.rays) > _MOST_OF_A_PART:
            sparsest = np.argsort(np.count_nonzero(self._rows.rays, axis=1), kind="stable")
            self._rows = self._rows._replace(rays=self._rows.rays[sparsest[:_MOST_OF_A_PART]])
            self.complete = False
            for part in ("facets", "classes", "shifts", "_readable", "_facet_sources"):
                vars(self).pop(part, None)

    @cached_property
    def _forms(self) -> Forms:
        return Forms(self._rows.lines, self._relaxation.cone.lines, self._relaxation.names)

    @cached_property
    def _readable(self) -> tuple[Matrix, Matrix]:
        """The best form of each facet, and their order from the most readable."""
        vectors, own = self._rows.rays.astype(object), self._relaxation.vectors
        for vector, sources in zip(vectors, self._facet_sources, strict=True):
            if sources:
                vector[:] = own[sources][np.argmin(clutter(own[sources]))]
        vectors = self._forms.best(narrowed(vectors))
        return vectors, np.argsort(clutter(vectors), kind="stable")

    @cached_property
    def _simplex(self) -> Simplex:
        return Simplex(self._relaxation.cone)

    @cached_property
    def _facet_sources(self) -> list[list[int]]:
        sides: dict[bytes, list[int]] = {}
        for side, face in enumerate(self._points.faces(self._relaxation.vectors)):
            sides.setdefault(face, []).append(side)
        return [sides.get(face, []) for face in self._points.faces(self._rows.rays)]

    def _names(self, positions: list[int]) -> tuple[str, ...]:
        sides = (self._relaxation.sides[position] for position in positions)
        return tuple(f"bound on {side.name}" if side.is_bound else side.name for side in sides)

    def _vertex_beyond(self, rows: Matrix) -> Point | None:
        for row in rows:
            if (self._simplex.minimize(row) or 0) < 0:
                return as_point(self._simplex.vertex, self._relaxation.names)
        return None

    def _look_for_missed_point(self, max_points: int, engine: str) -> None:
        try:
            points = Points.of(self._relaxation, max_points, engine)
        except (InputError, LimitError):
            self.true_hull = True if self.ideal else None
            return
        rows = np.vstack([*self._rows, -self._rows.lines])
        if not len(self._points):
            rows = -np.eye(1, rows.shape[1], dtype=np.int64)
        if violation := points.violation(rows):
            self.true_hull = False
            self.missed_point = as_point(violation[1], self._relaxation.names)
        elif not self.complete:
            self.true_hull = None


def _model_rows(relaxation: Relaxation, points: Points) -> Iterator[ModelRow]:
    implied = implications(relaxation.cone)
    inequalities = np.cumsum(~relaxation.is_equation)
    tight_sets = points.tight(relaxation.vectors)
    for side, tight, inequality in zip(relaxation.sides, tight_sets, inequalities, strict=True):
        if side.is_bound:
            continue
        face = points.face_dimension(tight)
        row = ModelRow(side.name, side.constraint, "weak", face)
        if face >= max(points.dimension - 1, 0):
            row = row._replace(role="equation" if face == points.dimension else "facet")
        elif implied.drop_if_redundant(int(inequality)):
            row = row._replace(role="redundant")
        yield row
