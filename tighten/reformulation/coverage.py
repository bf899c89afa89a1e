"""A feasible point of one model whose shared part no feasible point of another model has.

With its integer variables fixed, the outer model is a polyhedron. Take any point of the inner one,
find such a polyhedron around it, and go on in the regions that lie beyond each of its rows.
"""

from dataclasses import replace

from tighten.analysis.points import Points
from tighten.certificates.oracles import oracle_for
from tighten.certificates.prover.prover import Prover
from tighten.certificates.prover.steps import Goal
from tighten.certificates.prover.system import Fact
from tighten.certificates.prover.vectors import Vector, as_vectors, normalized, shifted, times
from tighten.reformulation.pairs import Pair
from tighten.reformulation.projection import projection


def uncovered_point(pair: Pair, inner: Points | None, outer: Points | None) -> Vector | None:
    """`inner` and `outer` are the models' points, where they could be listed."""
    oracle = oracle_for(pair.inner, inner)
    for _, form in pair.claims(pair.outer.facts):
        if point := oracle.violator(form):
            return point
    whole = {j for j, place in pair.places.items() if place in pair.inner.integer}
    if pair.shares_all_of_outer and pair.outer.integer <= whole:
        return None
    if inner is not None and outer is not None and pair.places.keys() <= whole & pair.outer.integer:
        known = _images(outer, list(pair.places))
        missing = (
            p for key, p in _images(inner, list(pair.places.values())).items() if key not in known
        )
        return next((normalized(*as_vectors(inner.vertices[[p]])) for p in missing), None)
    return _by_regions(pair, sorted(pair.outer.integer - whole))


def _images(points: Points, places: list[int]) -> dict[tuple[int, ...], int]:
    """The position of a point for each value of some integer variables."""
    values = points.vertices[:, places] // points.vertices[:, :1]
    return {tuple(row): position for position, row in enumerate(values.tolist())}


def _by_regions(pair: Pair, fixed: list[int]) -> Vector | None:
    # A last variable, which must be positive, is the slack of the strict inequalities.
    margin = len(pair.inner.names) + 1
    inner = replace(pair.inner, names=(*pair.inner.names, "")).including([Fact({0: 1, margin: -1})])
    regions: list[list[Fact]] = [[]]
    while regions:
        region = regions.pop()
        if (point := Prover(inner.including(region)).violator({margin: -1})) is None:
            continue
        image = {j: point.get(place, 0) for j, place in pair.places.items()}
        if (match := Prover(pair.outer.including(_fixing(image))).any_point()) is None:
            return point
        piece = pair.outer.including(_fixing({j: match.get(j, 0) for j in fixed}))
        for _, form in pair.claims(projection(piece, sorted(pair.places))):
            goal = Goal(form, inner)
            beyond = goal.denial(goal.gap) if goal.integral else {**times(form, -1), margin: -1}
            regions.append([*region, Fact(beyond)])
            region = [*region, Fact(form)]
    return None


def _fixing(values: Vector) -> list[Fact]:
    return [Fact(shifted({place: 1}, -value), equation=True) for place, value in values.items()]
