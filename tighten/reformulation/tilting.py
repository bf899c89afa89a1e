"""A facet that dominates a weak row, found by turning the row about the face where it is tight.

If r >= 0 is valid and s is 0 on its face, then r - λs >= 0 is valid up to some λ, at which the
face has grown. Where s >= 0 is a bound of the model, that is the lifting of one coefficient.
"""

from tighten.certificates.oracles import Oracle, least
from tighten.certificates.prover.spans import vanishing
from tighten.certificates.prover.vectors import Vector, added, dot, primitive, shifted, times


def dominating_facet(oracle: Oracle, form: Vector) -> tuple[Vector, bool] | None:
    """For a valid form, unless it is a facet already or is constant on the hull. With it comes
    whether the row is known to follow from the facet and the model's relaxation."""
    if (slack := least(oracle, form)) is None:
        return None
    form = shifted(form, -slack)
    hull, face = oracle.face({}), oracle.face(form)
    if len(face) == len(hull) or (len(face) == len(hull) - 1 and not slack):
        return None
    for fact in sorted(oracle.system.facts, key=lambda fact: fact.kind != "bound"):
        if len(face) < len(hull) - 1 and _is_zero(fact.form, face):
            turned = _turned(oracle, form, fact.form)
            if turned and not _is_zero(turned, hull):
                form, face = turned, oracle.face(turned)
    implies = len(face) == len(hull) - 1
    axes: list[Vector] = [{place: 1} for place in range(len(oracle.system.names) + 1)]
    while len(face) < len(hull) - 1:
        outside = next(point for point in hull if dot(form, point))
        free = (s for s in vanishing(axes, [*face, outside]) if not _is_zero(s, hull))
        direction = min(free, key=len)
        form = _turned(oracle, form, direction) or _turned(oracle, form, times(direction, -1))
        face = oracle.face(form)
    return primitive(form), implies


def _turned(oracle: Oracle, form: Vector, direction: Vector) -> Vector:
    """form - λ direction for the greatest valid λ, or {} if nothing stops λ."""
    turned: Vector = {}
    point = oracle.violator(times(direction, -1))
    while point:
        turned = primitive(added([(form, dot(direction, point)), (direction, -dot(form, point))]))
        point = oracle.worst(turned)
    return turned


def _is_zero(form: Vector, points: list[Vector]) -> bool:
    return not any(dot(form, point) for point in points)
