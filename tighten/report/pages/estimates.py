"""The parts of a page that need floating point: bounds, and the projection."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from polyhedra.runtime import InputError, LimitError
from tighten.analysis.points import Points
from tighten.model import Constraint, Model
from tighten.report.pages.projection import projection
from tighten.solving.solution import solve


def estimates(
    models: Mapping[str, Model], points: Points, cuts: Iterable[Constraint], axes: Sequence[str]
) -> dict[str, Any]:
    """Numbers that are too large for floats do not cost the exact parts of the page."""
    try:
        return {"bounds": _bounds(models), "projection": projection(models, points, cuts, axes)}
    except (InputError, LimitError, OverflowError) as error:
        warnings.warn(f"the page has no bounds and no projection: {error}", stacklevel=1)
        return {"bounds": None, "projection": None}


def _bounds(models: Mapping[str, Model]) -> dict[str, float | None]:
    first = next(iter(models.values()))
    if not first.objective.terms:
        return {}
    relaxed = {name: solve(model, relax=True).objective for name, model in models.items()}
    return relaxed | {"optimum": solve(first).objective}
