"""Facets of a hull that is too large to finish: those that cut off optima of the relaxation."""

from contextlib import suppress

import numpy as np

from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import no_rows
from polyhedra.engines import dual
from polyhedra.runtime import Clock, LimitError
from tighten.analysis.points import Points
from tighten.analysis.relaxation import Relaxation
from tighten.analysis.separator import FacetSeparator
from tighten.solving.lp import ConeProgramme

_MOST_FACETS = 20_000
_MOST_OBJECTIVES = 400


def facets_within(points: Points, relaxation: Relaxation, seconds: float) -> tuple[Cone, bool]:
    """Facets and all the equations, and whether those are all the facets."""
    with suppress(LimitError):
        with Clock(seconds):
            rows = dual(points.generators, "native")
        if len(rows.rays) <= _MOST_FACETS:
            return rows._replace(rays=rows.rays[(rows.rays[:, 1:] != 0).any(axis=1)]), True
    return useful_facets(points, relaxation, seconds), False


def useful_facets(points: Points, relaxation: Relaxation, seconds: float) -> Cone:
    width, clock = points.all.shape[1], Clock(seconds)
    equations = dual(Cone(no_rows(width), points.all), "native").lines
    # Variables that are always 0 may just have been projected away, and stay free.
    is_seen = (points.all != 0).any(axis=0)
    known = np.vstack([relaxation.cone.lines, equations[(equations[:, ~is_seen] == 0).all(axis=1)]])
    relaxed = ConeProgramme(relaxation.cone.rays, known, np.eye(1, width)[0])
    separator = FacetSeparator(points)
    random, facets = np.random.default_rng(0), [no_rows(width)]
    for _ in range(_MOST_OBJECTIVES):
        objective = random.normal(size=width) * is_seen
        while clock.left and (optimum := relaxed.minimize(objective)) is not None:
            if (facet := separator.suggested(optimum)) is None:
                break
            relaxed.add(facet)
            facets.append(facet[np.newaxis])
    return Cone(np.vstack(facets), equations)
