"""Formulas at a point that the solver has offered, in floating point and many at once.

This only guides the choice of where to use a fact, so an error here costs no more than a proof.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import Any

import numpy as np

from tighten.language.nodes import Call, Const, Item, Name, Node

_UNARY: dict[str, Callable[..., Any]] = {
    "neg": np.negative,
    "not": np.logical_not,
    "floor": np.floor,
}
_BINARY: dict[str, Callable[..., Any]] = {
    "+": np.add, "*": np.multiply, "/": np.divide, "//": np.floor_divide, "%": np.mod,
    "min": np.minimum, "max": np.maximum, "and": np.logical_and, "or": np.logical_or,
    "<=": np.less_equal, ">=": np.greater_equal, "<": np.less, ">": np.greater,
    "==": np.equal, "!=": np.not_equal,
}  # fmt: skip
_HASH = 1_009.0


class Guess:
    """`values` has the constants and the items that the solver knows of. All others count as 0."""

    def __init__(self, values: Mapping[Node, float]) -> None:
        self._values = values
        self.unknown: Any = 0  # how many such others `of` has met, in each place
        entries: dict[str, dict[float, float]] = defaultdict(dict)
        for node, value in values.items():
            if isinstance(node, Item):
                entries[node.symbol][_key(self.of(part, None) for part in node.index)] = value
        self._tables = {name: np.array(sorted(table.items())).T for name, table in entries.items()}

    def of(self, node: Node, grid: Mapping[str, Any] | None) -> Any:
        """The values over a grid of indices, or the one value of a term that the solver has."""
        match node:
            case Const(value):
                return float(value)
            case Name(name) if grid and name in grid:
                return grid[name]
            case Item(symbol, index) if grid is not None:
                key = _key(self.of(part, grid) for part in index)
                keys, values = self._tables.get(symbol, np.full((2, 1), np.nan))
                place = np.minimum(np.searchsorted(keys, key), len(keys) - 1)
                is_known = keys[place] == key
                self.unknown = self.unknown + ~is_known
                return np.where(is_known, values[place], 0.0)
            case Call(function, parts) if function != "len":
                values = [self.of(part, grid) for part in parts]
                with np.errstate(all="ignore"):
                    if function in _UNARY:
                        return _UNARY[function](*values) * 1.0
                    return reduce(_BINARY[function], values) * 1.0
        return self._values.get(node, 0.0)


def _key(index: Iterable[Any]) -> Any:
    return reduce(lambda key, part: key * _HASH + part, index)
