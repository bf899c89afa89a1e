"""Rows of a family that a given point violates.

Floating point only picks rows here: whichever it picks is an exact row of the family.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from polyhedra.runtime import InputError
from tighten.language.evaluation.arrays import Array
from tighten.language.evaluation.rows import Rows
from tighten.language.evaluation.subsets import separable
from tighten.language.evaluation.values import Frame
from tighten.language.syntax import Statement, free_names
from tighten.model import Constraint, Index, as_index

_TOLERANCE = 1e-6
_MOST_LISTED = 8  # members of a set whose subsets are still listed


def violated_rows(
    statement: Statement, rows: Rows, point: Mapping[str, Any]
) -> list[tuple[Index, Constraint]]:
    """The most violated first. Of the subsets of a large set, only a most violated one is given."""
    separator = _Separator(statement, rows, point)
    found: list[tuple[float, Index, Constraint]] = []
    for frame in separator.candidates():
        slacks = separator.slacks(frame)
        slacks = -np.abs(slacks) if statement.relation == "==" else slacks
        violated = np.flatnonzero(slacks < -_TOLERANCE)
        frame = frame.take(violated)
        indices = map(as_index, frame.assignments())
        found += zip(slacks[violated], indices, rows.constraints(statement, frame), strict=True)
    return [(index, row) for _, index, row in sorted(found, key=lambda entry: entry[0])]


def is_listed(statement: Statement, rows: Rows) -> bool:
    """False if the family runs over the subsets of a large set, and can be separated."""
    rows.scope.supply(free_names(statement))
    if (subsets := separable(statement)) is None:
        return True
    sets = rows.of(subsets.over.arguments[0], rows.expand(subsets.others)[1]).tolist()
    return all(not isinstance(one, tuple) or len(one) <= _MOST_LISTED for one in sets)


class _Separator:
    def __init__(self, statement: Statement, rows: Rows, point: Mapping[str, Any]) -> None:
        self._statement, self._rows, self._point = statement, rows, point
        if unknown := point.keys() - rows.scope.columns.keys():
            raise InputError(f"the model has no variable {min(unknown)}")
        self._values = np.array([1, *(point.get(name, 0) for name in rows.scope.names[1:])], float)

    def candidates(self) -> Iterator[Frame]:
        rows, subsets = self._rows, separable(self._statement)
        if subsets is None or is_listed(self._statement, rows):
            yield from rows.batches(self._statement)
            return
        outer = rows.expand(subsets.others)[1]
        for position in range(outer.size):
            yield subsets.most_violated(rows, outer.take(np.array([position])), self.slacks)

    def slacks(self, frame: Frame) -> Array:
        entries, scope = self._rows.slacks(self._statement, frame), self._rows.scope
        for form in scope.expressions[len(self._values) - len(scope.names) :]:
            value = form.constant + sum(a * self._point.get(x, 0) for x, a in form.terms.items())
            self._values = np.append(self._values, float(value))
        products = entries.values.astype(float) * self._values[entries.columns]
        return np.bincount(entries.rows, products, frame.size)
