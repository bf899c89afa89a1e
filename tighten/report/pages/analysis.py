"""The page of an analysis."""

import math
from collections.abc import Sequence

from polyhedra.runtime import within
from tighten.analysis.hull import FacetClass, ModelHull
from tighten.analysis.relaxation import point_text
from tighten.model import Constraint, title
from tighten.report.pages.page import page
from tighten.report.pages.patterns import pattern
from tighten.report.pages.projection import estimates

_MOST_LISTED = 2_000
_SECONDS_FOR_CLASSES, _SECONDS_TO_TYPESET = 10.0, 3.0


def analysis_page(
    analysis: ModelHull, axes: Sequence[str] = (), symmetry: bool = True, seconds: float = math.inf
) -> str:
    """The seconds only ration the optional parts."""
    model, new = analysis.model, _new_facets(analysis)
    cuts = [row for label, row in new if not label.startswith("+")]
    classes: list[FacetClass] = []
    if symmetry and analysis.complete and analysis.facets:
        classes = within(min(_SECONDS_FOR_CLASSES, seconds / 4), lambda: analysis.classes) or []
    most = _MOST_LISTED if seconds > _SECONDS_TO_TYPESET else _MOST_LISTED // 20
    return page(
        __package__,
        "analysis.html",
        title=title(model),
        analysis=analysis,
        classes=classes,
        class_of={facet: k for k, one in enumerate(classes, 1) for facet in one.facets},
        most=most,
        point_text=point_text,
        pattern=pattern(model, new),
        **estimates(
            {"relaxation": model}, analysis._points, cuts[:_MOST_LISTED], axes, seconds / 2
        ),
    )


def _new_facets(analysis: ModelHull) -> list[tuple[str, Constraint]]:
    """Each with its number, but shifts follow their first member, with how far they are moved."""
    facets = analysis.facets
    groups = [group.facets for group in analysis.shifts]
    grouped = {position for group in groups for position in group}
    groups += [(position,) for position in range(len(facets)) if position not in grouped]
    return [
        (f"+{step}" if step else f"facet {position + 1}", facets[position].constraint)
        for group in groups
        for step, position in enumerate(group)
        if facets[position].new
    ]
