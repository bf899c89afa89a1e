"""The BOUNDS section of an MPS file, and the bounds that hold where it is silent."""

import math

from polyhedra.runtime import InputError
from tighten.model.formats.draft import Declaration, unsupported
from tighten.model.formats.values import read_limit

_WITH_VALUE = ("UP", "LO", "FX", "LI", "UI")
_WITHOUT_VALUE = ("FR", "MI", "PL", "BV")


class Bounds:
    def __init__(self, variables: dict[str, Declaration]) -> None:
        self._variables = variables
        self._bounded: set[str] = set()
        self._bounded_below: set[str] = set()

    def read(self, fields: list[str]) -> str:
        """Apply one bound, and return the name of its set, which may be missing."""
        kind, *rest = fields
        kind = kind.upper()
        if kind in ("SC", "SI"):
            raise InputError(unsupported(f"semi-continuous variables ({kind} bounds)"))
        if kind not in _WITH_VALUE + _WITHOUT_VALUE:
            kinds = ", ".join(_WITH_VALUE + _WITHOUT_VALUE)
            raise InputError(f"{kind[:40]!r} is not a kind of bound; those are {kinds}")
        # Some programs give a value even where it means nothing.
        ends_in_value = [word in self._variables for word in rest] == [True, False]
        has_value = kind in _WITH_VALUE or len(rest) == 3 or ends_in_value
        if not 1 <= len(rest) - has_value <= 2:
            raise InputError("expected a kind of bound, the name of a set, a column and a value")
        value = rest.pop() if has_value else "0"
        self._apply(kind, rest.pop(), value)
        return rest[0] if rest else ""

    def apply_defaults(self) -> None:
        for name, variable in self._variables.items():
            if variable.integer and name not in self._bounded:
                variable.upper = 1
            elif (variable.upper or 0) < 0 and name not in self._bounded_below:
                variable.lower = None

    def _apply(self, kind: str, name: str, value: str) -> None:
        limit = read_limit(value)
        if name not in self._variables:
            raise InputError(f"the column {name[:40]!r} is not declared under COLUMNS")
        variable = self._variables[name]
        self._bounded.add(name)
        if kind in ("LO", "LI", "FX", "MI", "FR"):
            variable.set_lower(limit if kind in _WITH_VALUE else -math.inf)
            self._bounded_below.add(name)
        if kind in ("UP", "UI", "FX", "PL", "FR"):
            variable.set_upper(limit if kind in _WITH_VALUE else math.inf)
        variable.integer |= kind in ("LI", "UI")
        variable.binary |= kind == "BV"
