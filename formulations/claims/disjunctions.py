"""Cao's triangle cut and RLT rows (6d) and (6f) to (6h), on Manne's model of one machine."""

from collections.abc import Sequence
from itertools import combinations

from formulations.energy.models.operation import refuse_huge
from formulations.shop.values import job_data
from tighten import Model


def disjunctive_machine(
    p: Sequence[int] = (1, 2, 1),
    release: Sequence[int] = (0, 0, 1),
    latest: Sequence[int] = (3, 3, 4),
) -> Model:
    """z[i, j]: i runs before j. g[i, j] is the difference of their starts, and h[i, j] its square.

    A square is linear only through one binary w for each value, so the starts are integers here.
    The description does not say so, and proofs from it hold for any real starts.
    """
    p, release, latest = job_data(p, release=release, latest=latest)
    refuse_huge(len(p) ** 2 * max(latest))
    model = Model("disjunctive-machine", n=len(p))
    jobs, big = range(len(p)), max(latest) + max(p)
    pairs = list(combinations(jobs, 2))
    z = model.binary("z", pairs)
    t = model.integer("t", jobs, lower=release.__getitem__, upper=latest.__getitem__)
    g, h = model.integer("g", pairs, lower=None), model.integer("h", pairs)
    for i, j in pairs:
        model.add("first", {(i, j): t[j] - t[i] + big * (1 - z[i, j]) >= p[i]})
        model.add("second", {(i, j): t[i] - t[j] + big * z[i, j] >= p[j]})
        model.add("difference", {(i, j): g[i, j] == t[i] - t[j]})
        values = range(release[i] - latest[j], latest[i] - release[j] + 1)
        w = model.binary("w", [(i, j)], values)
        for power, moment in enumerate([1, g[i, j], h[i, j]]):
            model.add(
                "square", {(i, j, power): sum(v**power * w[i, j, v] for v in values) == moment}
            )
    return model


_PAIRS = "for i, j in combinations(range(n), 2)"
_TRIPLES = "for i, j, k in combinations(range(n), 3)"

DESCRIPTION = f"""
given n, p[j], release[j], latest[j]
assume p[j] >= 1  for j in range(n)
sample for p in [[2, 3]] for release in [[0, 1], [4, 0]] for latest in [[6, 5]]
sample for p in [[1, 1, 1], [1, 2, 1]] for release in [[0, 0, 1]] for latest in [[3, 3, 4]]
sample for p in [[1, 1, 1, 1]] for release in [[0, 0, 0, 0]] for latest in [[3, 3, 3, 3]]

real t[j]  for j in range(n)
fact release[j] <= t[j] <= latest[j]  for j in range(n)
fact t[i] + p[i] <= t[j] or t[j] + p[j] <= t[i]  {_PAIRS}
define z[i, j] = t[i] < t[j]  {_PAIRS}
define g[i, j] = t[i] - t[j]  {_PAIRS}
define h[i, j] = g[i, j] * g[i, j]  {_PAIRS}
"""

_LOW, _HIGH = "(release[i] - latest[j])", "(latest[i] - release[j])"

VALID = f"""
triangle: z[i, j] + z[j, k] - z[i, k] <= 1 {_TRIPLES}
mirrored_triangle: z[i, j] + z[j, k] - z[i, k] >= 0 {_TRIPLES}
no_overlap: h[i, j] >= (p[j] - p[i]) * g[i, j] + p[i] * p[j] {_PAIRS}  # (6d)
secant: h[i, j] <= ({_LOW} + {_HIGH}) * g[i, j] - {_LOW} * {_HIGH} {_PAIRS}  # (6f)
upper_tangent: h[i, j] >= 2 * {_HIGH} * g[i, j] - {_HIGH} * {_HIGH} {_PAIRS}  # (6g)
lower_tangent: h[i, j] >= 2 * {_LOW} * g[i, j] - {_LOW} * {_LOW} {_PAIRS}  # (6h)
"""

PRINTED = f"""
triangle: z[i, j] + z[j, k] + z[i, k] <= 1 {_TRIPLES}
"""
