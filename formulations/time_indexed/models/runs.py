"""Matrices whose rows are runs of equal coefficients on consecutive columns.

Nearly every row of a time-indexed model sums over intervals of time. As runs it is shorter by
the length of a task, and its product with a vector is a difference of cumulative sums.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from formulations.time_indexed.models.tasks import Ints


@dataclass(frozen=True)
class Runs:
    """Run i puts value[i] on the columns start[i] to stop[i] - 1 of row[i]. Rows are in order."""

    height: int
    row: Ints
    start: Ints
    stop: Ints
    value: NDArray[Any]

    @staticmethod
    def of(
        height: int, row: ArrayLike, start: ArrayLike, stop: ArrayLike, value: ArrayLike
    ) -> Runs:
        """The arrays are broadcast, and may hold empty runs."""
        fields = np.broadcast_arrays(row, start, stop, value)
        kept = (fields[1] < fields[2]) & (fields[3] != 0)
        order = np.lexsort((fields[1][kept], fields[0][kept]))
        return Runs(height, *(field[kept][order] for field in fields))

    @staticmethod
    def empty() -> Runs:
        return Runs(0, *np.empty((4, 0), int))

    @staticmethod
    def compressed(matrix: Any) -> Runs:
        """The runs of a CSR matrix with sorted columns."""
        columns, values = matrix.indices, matrix.data
        opens = np.ones(len(columns) + 1, bool)
        opens[1:-1] = (np.diff(columns) != 1) | (np.diff(values) != 0)
        opens[matrix.indptr] = True
        edges = np.flatnonzero(opens)
        first, last = edges[:-1], edges[1:] - 1
        row = np.searchsorted(matrix.indptr, first, side="right") - 1
        return Runs(matrix.shape[0], row, columns[first], columns[last] + 1, values[first])

    @staticmethod
    def stacked(parts: Sequence[Runs]) -> Runs:
        tops = np.cumsum([0, *(part.height for part in parts)])
        fields = [
            (part.row + top, part.start, part.stop, part.value)
            for part, top in zip(parts, tops, strict=False)
        ]
        return Runs(int(tops[-1]), *map(np.concatenate, zip(*fields, strict=True)))

    @property
    def nonzeros(self) -> int:
        return int((self.stop - self.start).sum())

    @cached_property
    def _firsts(self) -> Ints:
        """The first run of each row, and then the number of runs."""
        return np.r_[0, np.cumsum(np.bincount(self.row, minlength=self.height))]

    def __getitem__(self, rows: Ints) -> Runs:
        first, stop = self._firsts[rows], self._firsts[rows + 1]
        kept, row = ranges(first, stop), np.repeat(np.arange(len(rows)), stop - first)
        return Runs(len(rows), row, self.start[kept], self.stop[kept], self.value[kept])

    def __matmul__(self, vector: NDArray[Any]) -> NDArray[np.float64]:
        sums = np.r_[0, np.cumsum(vector)]
        terms = self.value * (sums[self.stop] - sums[self.start])
        return np.bincount(self.row, terms, self.height).astype(float, copy=False)

    def weighted_sum(self, weights: NDArray[Any], width: int) -> NDArray[Any]:
        """weights @ matrix, exactly if both hold integers."""
        terms = weights[self.row] * self.value
        changes = np.zeros(width + 1, terms.dtype)
        np.add.at(changes, self.start, terms)
        np.subtract.at(changes, self.stop, terms)
        return np.cumsum(changes[:-1])

    def on(self, columns: Ints) -> Any:
        """The CSR matrix of some columns, which are in order."""
        before = np.bincount(columns + 1, minlength=self.stop.max(initial=0) + 1).cumsum()
        return self.expanded(len(columns), before)

    def expanded(self, width: int, places: Ints | None = None) -> Any:
        """The CSR matrix, where `places` may number the columns anew."""
        from scipy.sparse import csr_array  # every command loads this file, and most need no scipy

        start, stop = (ends if places is None else places[ends] for ends in (self.start, self.stop))
        ends = np.r_[0, np.cumsum(stop - start)]
        starts = ends[self._firsts].astype(np.int32)
        values = np.repeat(self.value, stop - start)
        return csr_array((values, ranges(start, stop), starts), shape=(self.height, width))


def ranges(start: Ints, stop: Ints) -> Ints:
    """The members of all the ranges, one after another."""
    lengths = stop - start
    members = np.repeat((stop - np.cumsum(lengths)).astype(np.int32), lengths)
    members += np.arange(len(members), dtype=np.int32)
    return members


def peaks(values: NDArray[np.float64], least: float) -> Ints:
    """The last position of each local maximum above `least`."""
    steps = np.diff(np.r_[-np.inf, values.round(9), -np.inf])
    turns = np.flatnonzero(steps)
    found = turns[1:][(steps[turns[:-1]] > 0) & (steps[turns[1:]] < 0)] - 1
    return found[values[found] > least]
