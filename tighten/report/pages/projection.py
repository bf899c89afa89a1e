"""The parts of a page that need floats: bounds, and the relaxations' shadows in a few planes."""

import math
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from polyhedra.runtime import Clock, InputError, LimitError, check_time
from tighten.analysis.points import Points
from tighten.analysis.relaxation import Relaxation
from tighten.families.family import Family
from tighten.model import Constraint, Linear, Model, linear_text, symbols
from tighten.report.pages.shadows import Region, coordinates, hull_support, polygon, share_covered
from tighten.solving.problem import Floats
from tighten.solving.solution import solve

_AXES, _AXES_OF_A_LARGE_MODEL, _LARGE = 18, 8, 1_000_000
_CUTS_WITH_AXES = 3
_MOST_DOTS = 400
_FAR = 1e3  # times the size of the points


def estimates(
    models: Mapping[str, Model],
    points: Points,
    cuts: Iterable[Constraint],
    axes: Sequence[str],
    seconds: float = math.inf,
) -> dict[str, Any]:
    """Neither a lack of time nor numbers too large for floats cost the exact parts of the page."""
    try:
        with Clock(round(seconds, 1)):
            bounds = _bounds(models)
            return {"bounds": bounds, "projection": projection(models, points, cuts, axes)}
    except (InputError, LimitError, OverflowError) as error:
        warnings.warn(f"the page has no bounds and no projection: {error}", stacklevel=1)
        return {"bounds": None, "projection": None}


def _bounds(models: Mapping[str, Model]) -> dict[str, float | None]:
    first = next(iter(models.values()))
    if not first.objective.terms:
        return {}
    relaxed = {name: solve(model, relax=True).objective for name, model in models.items()}
    return relaxed | {"optimum": solve(first).objective}


def projection(
    models: Mapping[str, Model], points: Points, cuts: Iterable[Constraint], asked: Sequence[str]
) -> dict[str, Any] | None:
    """For the page's script. The models share their points, and the weakest comes first.

    The page opens on the axes `asked` for, or else where the relaxation sticks out most.
    """
    model = next(iter(models.values()))
    axes = dict(_asked_axes(model, asked))
    wanted = set(range(min(len(axes), 2)))
    most = _AXES if points.all.size < _LARGE else _AXES_OF_A_LARGE_MODEL
    for name, form in _candidates(model, list(cuts)):
        if len(axes) < most and form.terms and all(form.terms != f.terms for f in axes.values()):
            axes.setdefault(name, form)
    if len(axes) < 2 or not len(points):
        return None
    vectors = np.array(
        [[f.constant, *(f.terms.get(x, 0) for x in model.columns)] for f in axes.values()], float
    )
    values = coordinates(points)
    far = _FAR * float(np.abs(values).max())
    regions = [Region(Relaxation(one).cone, far) for one in models.values()]
    values, planes, scores = values @ vectors.T, {}, {}
    for pair in combinations(range(len(axes)), 2):
        check_time()
        plane = vectors[list(pair)]
        supports = [region.support(plane) for region in regions]
        shapes = list(map(polygon, [*supports, hull_support(points, plane, far)]))
        dots = np.unique(values[:, pair[0]] + 1j * values[:, pair[1]])
        view = _view(values[:, pair], shapes[0])
        outer, inner = share_covered(view, shapes[0]), share_covered(view, shapes[-1])
        scores[pair] = wanted <= set(pair), round((outer - inner) * min(inner + 0.05, 0.3), 9)
        planes["{},{}".format(*pair)] = {
            "view": _rounded(view),
            "shapes": list(map(_rounded, shapes)),
            "dots": _rounded(np.c_[dots.real, dots.imag]) if len(dots) <= _MOST_DOTS else [],
        }
    first = max(scores, key=scores.__getitem__)
    return {"axes": list(axes), "regions": [*models, "hull"], "planes": planes, "first": first}


def _asked_axes(model: Model, texts: Sequence[str]) -> Iterator[tuple[str, Linear]]:
    """A mistake here must not cost the page, which may have taken long to compute."""
    for text in texts:
        try:
            rows = list(Family(f"{text} >= 0").rows(model).values())
            if len(rows) != 1 or not rows[0].terms:
                raise InputError("it must be one expression with a variable")
        except InputError as error:
            warnings.warn(f"the axis {text} is left out: {error}", stacklevel=1)
        else:
            yield text, Linear(rows[0].terms.items(), -(rows[0].lower or 0))


def _candidates(model: Model, cuts: list[Constraint]) -> Iterator[tuple[str, Linear]]:
    """Single variables seldom show a gap, so sums come first."""
    yield "objective", Linear(model.objective.terms.items(), model.objective.constant)
    for cut in cuts[:_CUTS_WITH_AXES]:
        left, _, right, _ = cut._sides()
        if not right:
            left, right = dict(list(left.items())[:1]), dict(list(left.items())[1:])
        yield from ((linear_text(side), Linear(side.items())) for side in (left, right))
    for symbol, names in symbols(model).items():
        if len(names) > 1:
            yield f"Σ {symbol}", Linear((name, 1) for name in names.values())
    for name in (*(name for cut in cuts for name in cut.terms), *model.columns):
        yield name, Linear([(name, 1)])


def _view(dots: Floats, relaxation: Floats) -> Floats:
    """The lower and upper corner. A relaxation that dwarfs the hull runs out of the picture."""
    low, high = dots.min(axis=0), dots.max(axis=0)
    size = np.where(high > low, high - low, 1)
    seen = np.vstack([low, high, relaxation]).clip(low - 1.5 * size, high + 1.5 * size)
    low, high = seen.min(axis=0), seen.max(axis=0)
    margin = np.where(high > low, 0.08 * (high - low), 1)
    return np.array([low - margin, high + margin])


def _rounded(points: Floats) -> list[list[float]]:
    return [[float(f"{value:.9g}") for value in point] for point in points.round(9).tolist()]
