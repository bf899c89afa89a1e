"""The few candidates that explain most: a greedy cover, which charges for length."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from polyhedra.algebra.subspaces import rank
from tighten.discovery.fitting.candidates import Candidate, Facet
from tighten.discovery.hulls.samples import Key, Sample
from tighten.discovery.selection.gap import Gap
from tighten.families.checking import Instance

_COST_OF_A_FACET = 2  # what it would cost to list a facet instead of explaining it
_COST_OF_GENERALITY = 7
_FEW = 3
_SHORTEST, _STRONGEST = 8, 4


def select(
    candidates: Sequence[Candidate], known: Sequence[Candidate], samples: Sequence[Sample]
) -> list[Candidate]:
    """The candidates worth adding to the known ones: equations first."""
    chosen = list(known)
    for equations in (True, False):
        informative = [
            s for s in samples if (missing_equations(s, known) if equations else s.goals)
        ]
        waiting = [one for one in candidates if (one.statement.relation == "==") == equations]
        start = len(chosen)
        while waiting:
            gains = {one: _gains(one, chosen, informative) for one in waiting}
            waiting = [one for one in waiting if _is_worthwhile(one, gains[one], informative)]
            if waiting:
                chosen.append(max(waiting, key=lambda one: _merit(one, gains[one])))
        chosen[start:] = dict.fromkeys(_generalised(one, candidates) for one in chosen[start:])
        for one in sorted(chosen[start:], key=lambda one: -one.cost):
            others = [other for other in chosen if other is not one]
            if not _is_worthwhile(one, _gains(one, others, informative), informative):
                chosen = others
    return chosen[len(known) :]


def trimmed(chosen: list[Candidate], samples: Sequence[Sample]) -> list[Candidate]:
    """Where the hull is described, those needed for it. Else the shortest and the strongest."""
    others = sorted((one for one in chosen if not one.equations), key=lambda one: one.cost)

    def describe(families: list[Candidate]) -> bool:
        return all(one.complete and not unexplained(one, families) for one in samples)

    if describe(chosen):
        for one in reversed(others):
            rest = [other for other in chosen if other is not one]
            chosen = rest if describe(rest) else chosen
        return chosen
    if len(others) <= _SHORTEST + _STRONGEST:
        return chosen
    kept, others = [one for one in chosen if one not in others[_SHORTEST:]], others[_SHORTEST:]
    gap = Gap(largest(sample.instance for sample in samples), own=False)
    for _ in range(_STRONGEST):
        merits = np.array(gap.depths(others, kept)) / [one.cost for one in others]
        if merits.any():
            kept.append(others.pop(int(np.argmax(merits))))
    return [one for one in chosen if one in kept]


def largest(instances: Iterable[Instance]) -> Instance:
    return max(instances, key=lambda instance: instance.points.all.size)


def least_samples(informative: Collection[Sample]) -> int:
    """In how many samples a pattern must show, of those that have anything to explain."""
    return 1 if len(informative) <= _FEW else 2


def unexplained(sample: Sample, chosen: Sequence[Candidate]) -> list[Key]:
    new = sample.new_facets
    left = (key for key in sample.facets if key in new)
    return [key for key in left if not any((sample, key) in one.facets for one in chosen)]


def missing_equations(sample: Sample, chosen: Sequence[Candidate]) -> int:
    given = (one.equations[sample] for one in chosen if sample in one.equations)
    return len(sample.equations) - rank(np.vstack([sample.own_equations, *given]))


def _gains(one: Candidate, chosen: Sequence[Candidate], samples: Sequence[Sample]) -> list[int]:
    if one.statement.relation == "==":
        return [
            missing_equations(s, chosen) - missing_equations(s, [*chosen, one]) for s in samples
        ]
    owners = [sample for sample, _ in one.goals.difference(*(other.facets for other in chosen))]
    return [owners.count(sample) for sample in samples]


def _generalised(one: Candidate, candidates: Sequence[Candidate]) -> Candidate:
    """A family of which this one is a special case, if it is not much longer."""
    goals = one.goals
    wider = [
        other
        for other in candidates
        if other.cost < one.cost + _COST_OF_GENERALITY and len(other.goals) > 1.2 * len(goals)
        if len(goals & other.goals) > 0.9 * len(goals) and _samples(goals) <= _samples(other.goals)
    ]
    return max(wider, key=lambda other: len(other.goals) / (other.cost + 15), default=one)


def _samples(facets: set[Facet]) -> set[Sample]:
    return {sample for sample, _ in facets}


def _is_worthwhile(one: Candidate, gains: list[int], informative: Sequence[Sample]) -> bool:
    if np.count_nonzero(gains) < least_samples(informative):
        return False
    if 1 < len(informative) <= _FEW:  # then only the largest shows what is no accident of size
        sizes = [sample.points.all.size for sample in informative]
        if not gains[sizes.index(max(sizes))]:
            return False
    is_usual = np.count_nonzero(gains) >= 0.7 * len(gains)
    return bool(is_usual) or _COST_OF_A_FACET * sum(gains) >= one.cost


def _merit(one: Candidate, gains: list[int]) -> float:
    # Old facets count a little: a family that gives them too is the more general one.
    return float((np.array(gains) ** 0.7).sum() * (len(one.facets) + 1) ** 0.05 / (one.cost + 15))
