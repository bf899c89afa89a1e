"""A simple condition on indices and parameters that keeps a family's true rows and no false one."""

import operator
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, combinations_with_replacement, islice, permutations
from typing import NamedTuple

import numpy as np

from polyhedra.algebra.matrices import Mask
from polyhedra.runtime import InputError, check_time
from tighten.certificates.cases import Case
from tighten.language.evaluation.arrays import Array
from tighten.language.syntax import Call, Const, For, Item, Name, Node, call, total, walk

_MOST_TERMS = 12
_MOST_PAIRED = 300
_RELATIONS = {"<=": operator.le, ">=": operator.ge, "==": operator.eq, "!=": operator.ne}


class _Test(NamedTuple):
    cost: float
    condition: Node
    passed: Mask


def side_condition(cases: Sequence[Case], valid: Mask) -> Node | None:
    """`valid` has an entry for each row of each case. At least half the valid ones are kept."""
    if not valid.any():
        return None
    # A row that is true outside its set is so by the luck of the data, so no formula is fitted.
    for condition, passed in _memberships(cases).items():
        if not passed[~valid].any() and 2 * passed.sum() >= valid.sum():
            return condition
    tests = sorted(_tests(_terms(cases), valid), key=lambda test: test.cost)
    safe = (test for test in tests if not test.passed[~valid].any())
    best = max(safe, key=lambda test: int(test.passed.sum()), default=None)
    if best and best.passed.sum() == valid.sum():
        return best.condition
    needed = [test for test in tests if test.passed[valid].all()][:_MOST_PAIRED]
    for a, b in sorted(combinations(needed, 2), key=lambda pair: pair[0].cost + pair[1].cost):
        if np.array_equal(a.passed & b.passed, valid):
            return call("and", a.condition, b.condition)
    return best.condition if best and 2 * best.passed.sum() >= valid.sum() else None


def _terms(cases: Sequence[Case]) -> dict[Node, Array]:
    """The integers that a condition may speak of, each with its value at every row."""
    indices, parameters = _indices(cases[0]), list(cases[0].values.scope.parameters)
    nodes: list[Node] = [*map(Name, indices + parameters)]
    nodes += [Item(name, (Name(index),)) for name in parameters for index in indices]
    nodes += [call(f, Name(name)) for f in ("len", "min", "max") for name in indices + parameters]
    nodes += [Item(name, (Const(place),)) for place in range(3) for name in parameters]
    return dict(islice(_varying(nodes, cases).items(), _MOST_TERMS))


def _memberships(cases: Sequence[Case]) -> dict[Node, Mask]:
    pairs = permutations(map(Name, _indices(cases[0])), 2)
    nodes: list[Node] = [call(sign, *pair) for pair in pairs for sign in ("in", "not in")]
    return {node: values != 0 for node, values in _varying(nodes, cases).items()}


def _indices(case: Case) -> list[str]:
    return [name for one in case.tree.clauses if isinstance(one, For) for name in one.targets]


def _varying(nodes: list[Node], cases: Sequence[Case]) -> dict[Node, Array]:
    frames = [case.values.expand(case.tree.clauses)[1] for case in cases]
    terms = {}
    for node in nodes:
        with suppress(InputError):
            parts = [case.values.of(node, frame) for case, frame in zip(cases, frames, strict=True)]
            values = np.concatenate(parts)
            if values.dtype != object and values.min() < values.max():
                terms[node] = values
    return terms


def _differences(terms: dict[Node, Array]) -> Iterator[tuple[Node, Node, Array]]:
    """A left side, a right side, and the values of the first less the second."""
    for a, x in terms.items():
        yield a, Const(0), x
        yield call("%", a, 2), Const(0), x % 2
    for (a, x), (b, y) in permutations(terms.items(), 2):
        yield a, b, x - y
        yield a, call("*", 2, b), x - 2 * y
        if y.all():
            yield call("%", a, b), Const(0), x % y
    for (b, y), (c, z) in combinations_with_replacement(terms.items(), 2):
        for a, x in terms.items():
            if a not in (b, c):
                yield a, call("*", b, c), x - y * z
                if b != c:
                    yield call("+", b, c), a, y + z - x


def _tests(terms: dict[Node, Array], valid: Mask) -> Iterator[_Test]:
    for left, right, values in _differences(terms):
        check_time()
        good, bad = values[valid], values[~valid]
        ends = {0, good.min(), good.max(), bad.min() - 1, bad.min(), bad.max() + 1}
        for offset in sorted(map(int, ends)):
            for relation, holds in _RELATIONS.items():
                passed = holds(values, offset)
                if not passed.all() and (passed[valid].all() or not passed[~valid].any()):
                    condition = call(relation, left, total(right, offset))
                    yield _Test(_cost(condition, offset), condition, passed)


def _cost(condition: Call, offset: int) -> float:
    size = sum(1 for _ in walk(condition))
    return size + 0.1 * abs(offset) + 0.5 * (condition.function in ("==", "!="))
