"""Which of the numbers in a model's rows and bounds are data that a family may depend on."""

import math
import random
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import cycle, islice, pairwise
from typing import Any

from polyhedra.algebra.matrices import integer_rows
from polyhedra.algebra.numbers import Number
from polyhedra.algebra.subspaces import rank
from polyhedra.runtime import Clock, InputError, LimitError, check_time
from tighten.families.checking import Instance
from tighten.language.evaluation import Scope, with_other_data
from tighten.model import Model
from tighten.sampling.probes import MAX_ENTRIES, MAX_PROBE_POINTS

_COPIES = 40
_MOST = 4


def own_data(samples: Sequence[Instance], probes: Sequence[Instance]) -> list[str]:
    """Its names, or none if the parameters hold vectors, which then say it better."""
    scopes = [instance.rows.scope for instance in (*samples, *probes)]
    if scopes[0].data:
        return []
    own = scopes[: len(samples)]
    names = [name for name in own[0].model_data if all(name in one.model_data for one in scopes)]
    seen: list[list[Any]] = [[scope.given[name] for scope in own] for name in own[0].given]
    vectors, numbers = [], []
    for name in names:
        values = [_entries(scope.model_data[name]) for scope in own]
        if not any(map(_is_irregular, values)):
            numbers.append(name)
        elif values not in seen and all(_fits_a_symbol(name, scope) for scope in own):
            vectors.append(name)
            seen += [values, [[-v for v in one] for one in values], [sum(one) for one in values]]
    for name in numbers:
        values = [scope.model_data[name] for scope in own]  # type: ignore[misc]
        if _is_news(values, seen):
            vectors.append(name)
            seen.append(values)
    return vectors[:_MOST]


def redrawn(instances: Sequence[Instance], names: list[str], seconds: float) -> list[Instance]:
    """Copies with other data, since a few files leave a formula over their data to luck."""
    scopes = [instance.rows.scope for instance in instances]
    if not any(isinstance(scopes[0].model_data[name], tuple | Mapping) for name in names):
        return []
    sizes = [_sizes(scopes, name) for name in names]
    twins = [name for name in scopes[0].model_data if _sizes(scopes, name) in sizes]
    draw, found = random.Random(0), []

    def other(size: Number) -> int:
        return math.ceil(size * Fraction(draw.randint(4, 16), 10))

    def add_copy(model: Model) -> None:
        new = cache(other)  # numbers that were equal stay equal
        changed = with_other_data(model, twins, lambda x: new(x) if x > 0 else -new(-x))
        if len((instance := Instance(changed, MAX_PROBE_POINTS, MAX_ENTRIES)).points):
            found.append(instance)

    with suppress(LimitError), Clock(seconds):
        for instance in islice(cycle(instances), _COPIES):
            check_time()
            with suppress(InputError, LimitError):
                add_copy(instance.model)
    return found


def serial_numbers(instances: Sequence[Instance], sizes: Collection[str]) -> list[str]:
    """Parameters that just number files of data: they never repeat, and are no size or datum."""
    scopes = [instance.rows.scope for instance in instances]
    data = [_sizes(scopes, name) for name in scopes[0].model_data]
    values = {name: [scope.given.get(name, "") for scope in scopes] for name in scopes[0].given}
    return [
        name
        for name, own in values.items()
        if name not in sizes and all(type(value) is int for value in own)
        if sorted(own) in [list(range(first, first + len(own))) for first in (0, 1)]
        if [[value] for value in own] not in data
    ]


def _sizes(scopes: Sequence[Scope], name: str) -> list[list[Number]]:
    return [list(map(abs, _entries(scope.model_data.get(name, ())))) for scope in scopes]


def _entries(value: Any) -> list[Any]:
    if isinstance(value, Mapping):
        return list(value.values())
    return list(value) if isinstance(value, tuple) else [value]


def _is_irregular(entries: list[Any]) -> bool:
    return len({b - a for a, b in pairwise(entries)}) > 1 and len(set(map(abs, entries))) > 2


def _fits_a_symbol(name: str, scope: Scope) -> bool:
    size = len(_entries(scope.model_data[name]))
    return any(
        size in (len(lookup.positions), *(len(lookup.axis(k)) for k in range(max(lookup.arities))))
        for lookup in scope.variables.values()
    )


def _is_news(values: list[Any], seen: list[list[Any]]) -> bool:
    """Whether these are numbers that vary, and are no affine function of anything known."""
    if any(isinstance(value, tuple | Mapping) for value in values):
        return False
    known = [one for one in seen if all(isinstance(value, int | Fraction) for value in one)]
    ones = [1] * len(values)
    spanned = rank(integer_rows([ones, *known], len(values)))
    if spanned < len(values) - 1:
        return rank(integer_rows([ones, *known, values], len(values))) > spanned
    # So few samples would fit any formula, and only the plainest counts.
    return all(
        len({value + sign * other for value, other in zip(values, one, strict=True)}) > 1
        for one in (ones, *known)
        for sign in (1, -1)
    )
