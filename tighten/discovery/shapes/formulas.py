"""Short formulas that give observed numbers: sums of up to three features, plus a constant.

Observations are intervals, since the end of a sum that the horizon clips is only partly known.
Floating point is safe here, as a formula is only a guess until its family is checked.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import combinations, permutations, product
from typing import Literal, NamedTuple

import numpy as np

from polyhedra.algebra.matrices import Mask
from tighten.language.nodes import Const, Node
from tighten.language.trees import call, minus, negated, total
from tighten.sampling.conditions import Floats, Positions

_MOST_TRIED = 1_500
_REACH = (70, 28)  # how many features go into sums of two, and of three
_DIVISORS = ("parameter", "entry", "summary")


# A label or a position is an index; a summary is about a whole vector, as its length or maximum.
Kind = Literal["label", "position", "parameter", "entry", "length", "summary", "other"]
INDICES: tuple[Kind, ...] = ("label", "position")
SUMMARIES: tuple[Kind, ...] = ("length", "summary")


class Atom(NamedTuple):
    node: Node
    cost: float
    kind: Kind


class Feature(NamedTuple):
    node: Node
    cost: float
    kind: Kind
    values: Floats  # one for each observation


class Formulas:
    """All signed sums of few features."""

    def __init__(self, features: Sequence[Feature], size: int, terms: int = 3) -> None:
        self._features = distinct(features)
        values = np.array([feature.values for feature in self._features]).reshape(-1, size)
        # Row 0 is nothing, row k feature k, and row -k its negation.
        self._values = np.vstack([np.zeros(size), values, -values[::-1]])
        if np.abs(self._values).max(initial=0) < 1e6:  # then sums are exact in half the memory
            self._values = self._values.astype(np.float32)
        self.sums = _sums(len(self._features), terms)
        costs = np.array([0, *(feature.cost for feature in self._features)])
        self.costs = np.concatenate([costs, costs[:0:-1] + 0.01])[self.sums].sum(axis=1)
        # With two summaries of few and small numbers, almost anything can be fitted.
        if any(feature.kind in SUMMARIES for feature in self._features):
            kept = self.count(*SUMMARIES) <= 1
            self.sums, self.costs = self.sums[kept], self.costs[kept]

    @cached_property
    def _reach(self) -> Floats:
        """The largest constant for each sum: the shorter, the less one can be tuned to fit."""
        return np.array([np.inf, 4, 2, 2])[np.count_nonzero(self.sums, axis=1)]

    def count(self, *which: Kind | Node, sign: int = 0) -> Positions:
        """How many such features each sum has, or has with that sign. By default, all count."""
        wanted = [not which or one.kind in which or one.node in which for one in self._features]
        signed = [*(w and sign >= 0 for w in wanted), *(w and sign <= 0 for w in wanted[::-1])]
        return np.array([False, *signed])[self.sums].sum(axis=1)

    def keep(self, wanted: Mask, most: int) -> None:
        kept = np.flatnonzero(wanted)[np.argsort(self.costs[wanted], kind="stable")[:most]]
        self.sums, self.costs = self.sums[kept], self.costs[kept]

    def values(self, which: Positions | slice, observations: Positions | slice) -> Floats:
        table = self._values[:, observations]
        first, second, third = self.sums[which].T
        return table[first] + table[second] + table[third]

    def node(self, which: int, constant: float) -> Node:
        parts = ((self._features[abs(k) - 1].node, k) for k in self.sums[which].tolist() if k)
        signed = sorted(parts, key=lambda part: part[1] < 0)
        return total(*(node if k > 0 else negated(node) for node, k in signed), int(constant))

    def through(
        self, seeds: Positions, low: Floats, high: Floats
    ) -> tuple[Positions, Floats, Floats]:
        """The cheapest sums that meet all the seed observations, with constants and costs."""
        anchor = seeds[np.argmin((high - low)[seeds])]
        which = np.arange(len(self.sums))
        at_anchor = self.values(which, np.array([anchor]))[:, 0]
        constants = np.clip(0, low[anchor] - at_anchor, high[anchor] - at_anchor)
        usable = (constants == constants.round()) & (np.abs(constants) <= self._reach)
        which, constants = which[usable], constants[usable]
        if len(seeds) > 1:
            found = self.values(which, seeds) + constants[:, np.newaxis]
            usable = ((low[seeds] <= found) & (found <= high[seeds])).all(axis=1)
            which, constants = which[usable], constants[usable]
        costs = self.costs[which] + constant_cost(constants)
        best = np.argsort(costs, kind="stable")[:_MOST_TRIED]
        return which[best], constants[best], costs[best]


def distinct(features: Sequence[Feature]) -> list[Feature]:
    """The cheapest first, without those that nothing observed tells from a cheaper one."""
    kept: dict[bytes, Feature] = {}
    trends: dict[bytes, float] = {}
    for feature in sorted(features, key=lambda feature: feature.cost):
        cheapest = trends.setdefault((feature.values - feature.values[:1]).tobytes(), feature.cost)
        # A dearer one only disguises a constant, but a ceiling is more than a floor plus 1.
        if feature.kind != "other" or feature.cost < cheapest + 0.01:
            kept.setdefault(feature.values.tobytes(), feature)
    return [feature for feature in kept.values() if feature.values.any()]


def constant_cost(constants: Floats) -> Floats:
    """Beyond 1, a constant costs more than a parameter that happens to have its value."""
    sizes = np.abs(constants)
    return np.where(sizes <= 1, 0.5 * sizes, 1 + np.log2(np.maximum(sizes, 1)))


def doubles(atoms: Sequence[Feature]) -> list[Feature]:
    return [
        Feature(call("*", 2, a.node), a.cost + 2, a.kind, 2 * a.values) for a in atoms if a.cost < 2
    ]


def composites(atoms: Sequence[Feature]) -> Iterator[Feature]:
    """Products, floors, ceilings, remainders, minima and maxima of the atoms."""
    size = len(atoms[0].values) if atoms else 0
    zero, one, two = (
        Feature(Const(k), k * k / 2, "other", np.full(size, float(k))) for k in range(3)
    )
    plain = [atom for atom in atoms if atom.cost < 2]
    differences = [_joined(minus, np.subtract, a, b, 0) for a, b in permutations(plain, 2)]
    pairs = [(a, b) for a, b in combinations(atoms, 2) if a.cost < 2]
    for a, b in [*pairs, *zip(plain, plain, strict=True)]:
        yield _joined("*", np.multiply, a, b, 1 if a is b else 0.2)
    for a, b in [*pairs, *product([zero], differences)]:
        yield _joined("max", np.maximum, a, b)
        yield _joined("min", np.minimum, a, b)
    for a in plain:  # 1 + 2 + ... + a
        node = call("//", call("*", a.node, total(a.node, 1)), 2)
        yield Feature(node, a.cost + 2.5, "other", a.values * (a.values + 1) / 2)
    for a, b in product(plain, differences):
        yield _joined("min", np.minimum, a, b)
    dividends = [*atoms, *differences, *(_joined(minus, np.subtract, a, one, 0) for a in plain)]
    for a, b in product(dividends, [two, *(atom for atom in atoms if atom.kind in _DIVISORS)]):
        if a is not b and a.cost + b.cost < 4.5 and (b.values > 0).all():
            down = _joined("//", np.floor_divide, a, b)
            up = _joined(_ceiling, lambda x, y: -(-x // y), a, b, 1.005)
            remainder = _joined("%", np.mod, a, b, 1.5)
            yield from (down, up, remainder)
            if a.cost < 2:  # the products that rounding arguments give
                for quotient, factor in product((down, up), (b, remainder)):
                    yield _joined("*", np.multiply, quotient, factor, 1.5 - factor.cost)


def _joined(
    function: str | Callable[[Node, Node], Node],
    operation: Callable[[Floats, Floats], Floats],
    a: Feature,
    b: Feature,
    cost: float = 1,
) -> Feature:
    node = call(function, a.node, b.node) if isinstance(function, str) else function(a.node, b.node)
    kind: Kind = "summary" if a.kind in SUMMARIES or b.kind in SUMMARIES else "other"
    return Feature(node, a.cost + b.cost + cost, kind, operation(a.values, b.values))


def _ceiling(a: Node, b: Node) -> Node:
    return call("ceil", call("/", a, b))


@lru_cache(maxsize=64)
def _sums(features: int, terms: int) -> Positions:
    """Each sum as three signed positions, from 1. Longer sums draw on fewer, cheaper features."""
    blocks = [np.zeros((1, 3), dtype=np.intp)]
    for length, reach in zip(range(1, terms + 1), (features, *_REACH), strict=False):
        chosen = np.array(list(combinations(range(1, min(reach, features) + 1), length)), np.intp)
        signs = np.array(list(product((1, -1), repeat=length)))
        signed = (chosen.reshape(-1, 1, length) * signs).reshape(-1, length)
        blocks.append(np.pad(signed, ((0, 0), (0, 3 - length))))
    # Any feature at all may stand beside one of the very cheapest.
    late, early = range(_REACH[0] + 1, features + 1), range(1, 7)
    pairs = np.array(list(product(late, early, [0])), dtype=np.intp).reshape(-1, 1, 3)
    blocks.append((pairs * np.array([(1, 1, 0), (1, -1, 0), (-1, 1, 0)])).reshape(-1, 3))
    return np.vstack(blocks)
