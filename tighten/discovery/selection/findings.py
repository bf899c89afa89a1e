"""What the chosen families do on the samples, and what they leave undone."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

import numpy as np

from polyhedra.algebra.matrices import Matrix
from polyhedra.runtime import Clock, InputError, LimitError, until_stopped
from tighten.analysis.relaxation import as_constraint
from tighten.discovery.fitting.candidates import Candidate
from tighten.discovery.hulls.samples import Sample
from tighten.discovery.selection.cover import unexplained
from tighten.families.checking import Instance
from tighten.language.printing.python import python_text
from tighten.model import Parameters, label


class Finding(NamedTuple):
    """A family on the samples: how many `rows` it has there, how many of them are `facets`, where
    it has any, and its `share` of the new facets. `gap_closed` estimates the part of the gap
    between LP and integer optimum that it closes alone. It passed `held_out` further models."""

    rows: int
    facets: int
    facets_on: tuple[Parameters, ...]
    share: float
    gap_closed: float | None
    held_out: int


class Unexplained(NamedTuple):
    """New facets of one `shape` that no family gives, with the simplest example."""

    shape: str
    facets: int
    example: str
    parameters: Parameters


def finding(candidate: Candidate, samples: Sequence[Sample]) -> Finding:
    rows = facets = new = 0
    facets_on = []
    for sample in samples:
        keys = sample.keys(sample.instance.matrix(candidate.statement))
        own = [key for key in keys if key in sample.facets]
        rows, facets = rows + len(keys), facets + len(own)
        new += len(sample.new_facets.intersection(own))
        facets_on += [sample.instance.parameters] if own else []
    share = new / (sum(len(sample.new_facets) for sample in samples) or 1)
    return Finding(rows, facets, tuple(facets_on), share, None, len(candidate.held_out))


def left_over(samples: Sequence[Sample], chosen: Sequence[Candidate]) -> list[Unexplained]:
    found: dict[str, Unexplained] = {}
    keys = {sample: unexplained(sample, chosen) for sample in samples}
    rows = {sample: [sample.facets[key] for key in keys[sample]] for sample in samples}
    with until_stopped(LimitError), Clock.overtime().share(1 / 2):
        rows.update((sample, list(sample.readable(keys[sample]))) for sample in samples)
    for sample in samples:
        for row in rows[sample]:
            shape, names = _shape(row, sample), sample.instance.relaxation.names
            example = str(as_constraint(row, names))
            first = found.get(shape, Unexplained(shape, 0, example, sample.instance.parameters))
            found[shape] = first._replace(facets=first.facets + 1)
    return sorted(found.values(), key=lambda one: -one.facets)


def doubts(cases: Sequence[Parameters]) -> Iterator[str]:
    """Parameters that these values cannot tell from a constant, or from each other."""
    whole = [name for name in cases[0] if all(type(case.get(name)) is int for case in cases)]
    fixed = [name for name in whole if len({case[name] for case in cases}) == 1]
    pairs = combinations((name for name in whole if name not in fixed), 2)
    alike = [(name, f"the number {cases[0][name]}") for name in fixed]
    alike += [(b, a) for a, b in pairs if len({case[a] - case[b] for case in cases}) == 1]
    for name, other in alike:
        yield _doubt(name, other, {**cases[-1], name: cases[-1][name] + 1})


def rival_doubt(name: str, candidate: Candidate, rivals: Sequence[Candidate]) -> list[str]:
    """Another valid statement with the same facets in the samples, and where the two part."""
    with Clock().share(1 / 4):
        for other in sorted(rivals, key=lambda one: one.cost):
            if other.shape == candidate.shape and other.goals and other.goals == candidate.goals:
                for instance in other.held_out[:: len(other.held_out) // 8 + 1]:
                    with suppress(InputError, LimitError):
                        if _facets(other, instance) - _facets(candidate, instance):
                            return [_doubt(name, python_text(other.statement), instance.parameters)]
    return []


def _doubt(one: str, other: str, case: Parameters) -> str:
    return f"the samples cannot tell {one} from {other}; a sample with {label(case)} would"


def _facets(candidate: Candidate, instance: Instance) -> set[bytes]:
    rows, points = instance.matrix(candidate.statement), instance.points
    by_face = dict(zip(points.faces(rows), rows, strict=True))
    return {face for face, row in list(by_face.items())[:200] if points.is_facet(row)}


def _shape(row: Matrix, sample: Sample) -> str:
    sides = []
    for sign in (-1, 1):
        symbols = (sample.variables[column + 1][0] for column in np.flatnonzero(row[1:] * sign > 0))
        sides.append(", ".join(dict.fromkeys(symbols)) or "a constant")
    largest = int(np.abs(row[1:]).max())
    sizes = "1" if largest == 1 else f"up to {largest}" if largest <= 3 else "beyond 3"
    return f"{sides[0]} ≤ {sides[1]}, coefficients {sizes}"
