"""A set of integer rows that takes whole arrays at once: a hash table with linear probing.

A hash only says where to look. Two rows are the same when all their entries are.
"""

import numpy as np
from numpy.typing import NDArray

from polyhedra.algebra.matrices import Mask, Matrix, magnitude
from polyhedra.runtime import check_time
from polyhedra.symmetry.compact import BYTE_LIMIT, Positions, mixed

Words = NDArray[np.uint64]

_EMPTY = -1
_ROWS_AT_ONCE = 1 << 18


class RowSet:
    """Rows are numbered from 0 as they arrive."""

    def __init__(self, width: int) -> None:
        self._count = 0
        self._words: Words = np.empty((0, max(-(-width // 8), 2)), dtype=np.uint64)
        self._slots: Positions = np.full(1, _EMPTY)
        self._large: dict[tuple[int, ...], int] = {}

    def __len__(self) -> int:
        return self._count

    def numbers(self, rows: Matrix) -> Positions:
        """The number of each row, or -1 if it is not in the set."""
        return self._slots[self._slots_of(self._encoded(rows))]

    def add(self, rows: Matrix) -> Positions:
        """Add the rows, and give the positions of those that were new, each of them once."""
        words, first = self._encoded(rows), self._count
        self._make_room(first + len(rows))
        self._words[first : first + len(rows)] = words
        claims = np.arange(first, first + len(rows))
        slots = self._slots_of(words, claims)
        new = np.flatnonzero(self._slots[slots] == claims)
        self._count += len(new)
        self._words[first : self._count] = words[new]
        self._slots[slots[new]] = claims[: len(new)]
        return new

    def _slots_of(self, words: Words, claims: Positions | None = None) -> Positions:
        """Where each row is, or else where it would go. With `claims`, empty slots are taken."""
        hashes, mask = np.zeros(len(words), dtype=np.uint64), len(self._slots) - 1
        for column in words.T:
            hashes = mixed(hashes, column)
        slots, seeking = hashes.view(np.int64) & mask, np.arange(len(words))
        while len(seeking):
            places = slots[seeking]
            if claims is not None:
                is_free = self._slots[places] == _EMPTY
                self._slots[places[is_free]] = claims[seeking[is_free]]
            owners = self._slots[places]
            seeking, owners = seeking[owners != _EMPTY], owners[owners != _EMPTY]
            seeking = seeking[_differ(self._words.take(owners, 0), words.take(seeking, 0))]
            slots[seeking] = (slots[seeking] + 1) & mask
        return slots

    def _make_room(self, needed: int) -> None:
        if needed <= len(self._words):
            return
        capacity, old = 2 << needed.bit_length(), self._words[: self._count]
        self._words = np.empty((capacity, old.shape[1]), dtype=np.uint64)
        self._words[: len(old)] = old
        self._slots = np.full(2 * capacity, _EMPTY)
        for start in range(0, len(old), _ROWS_AT_ONCE):
            check_time()
            part = old[start : start + _ROWS_AT_ONCE]
            self._slots_of(part, np.arange(start, start + len(part)))

    def _encoded(self, rows: Matrix) -> Words:
        """A byte for each entry; or for a larger row the byte -128, and a number of its own."""
        words = np.zeros((len(rows), self._words.shape[1]), dtype=np.uint64)
        entries = words.view(np.int8)[:, : rows.shape[1]]
        if magnitude(rows) < BYTE_LIMIT:
            entries[:] = rows
            return words
        is_large: Matrix = np.any(abs(rows) >= BYTE_LIMIT, axis=1)
        entries[~is_large] = rows[~is_large]
        entries[is_large, 0] = -BYTE_LIMIT
        large = map(tuple, rows[is_large].tolist())
        words[is_large, 1] = [self._large.setdefault(row, len(self._large)) for row in large]
        return words


def _differ(left: Words, right: Words) -> Mask:
    differ: Mask = np.zeros(len(left), dtype=bool)
    for column in (left != right).T:  # several times as fast as any() along short rows
        differ |= column
    return differ
