"""What the families' names mean in a whole model, or in each of its parts."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from polyhedra.runtime import InputError, located
from tighten.families.family import Family
from tighten.language.evaluation import Scope, with_sizes
from tighten.language.nodes import Item
from tighten.language.printing.python import python_text
from tighten.language.walking import walk
from tighten.model import Index, as_index, join_name

Bindings = Mapping[Any, Mapping[str, object]]


def whole_scope(scope: Scope, families: Iterable[Family], sizes: Mapping[str, str]) -> Scope:
    for family in families:
        with located(family.name):
            _need_one_part(scope, family)
    scope, cause = with_sizes(scope, sizes)
    if cause:
        raise InputError(f"{cause} in this model")
    return scope


def part_scopes(
    scope: Scope, bindings: Bindings, families: Iterable[Family], sizes: Mapping[str, str]
) -> dict[Index, Scope]:
    if not isinstance(bindings, Mapping) or not all(map(_holds_names, bindings.values())):
        raise InputError(
            'bindings must map a label for each part to its names, as in {"a": {"x": x_a, "T": 9}}'
            "; for one part alone, give the names as keywords"
        )
    scopes, doubts = {}, []
    for key, names in bindings.items():
        label, part = as_index(key), scope.bound(names)
        for family in families:
            with located(join_name(family.name, label)):
                _need_one_part(part, family)
        scopes[label], cause = with_sizes(part, sizes, among=names)
        if cause:
            doubts.append(f"{cause} in the part {key}")
    if doubts:  # no error, since a part may have left out variables that are 0
        warnings.warn(f"{doubts[0]}; note that a list or an array counts from 0", stacklevel=3)
    return scopes


def _holds_names(names: object) -> bool:
    return isinstance(names, Mapping) and all(isinstance(name, str) for name in names)


def _need_one_part(scope: Scope, family: Family) -> None:
    """A family of one unit has fewer indices than the variables of a whole fleet."""
    for item in (node for node in walk(family._tree) if isinstance(node, Item)):
        lookup = scope.variables.get(item.symbol)
        if lookup and len(item.index) < min(lookup.arities, default=0):
            example = join_name(item.symbol, next(iter(lookup.positions)))
            raise InputError(
                f"{python_text(item)} has fewer indices than {example}; bind {item.symbol} to "
                "the variables of each part, with apply(model, bindings=...) in Python"
            )
