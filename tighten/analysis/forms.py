"""Readable forms. A row stays the same on a hull when any of the hull's equations is added to it.

The form with the fewest terms is hard to find, so we descend from several echelon forms. Floating
point only ranks the forms here: each of them is exact.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from polyhedra.algebra.matrices import Matrix, eliminated, in_floats, primitive, sorted_rows
from polyhedra.algebra.subspaces import echelon, modulo
from tighten.model import split_name

_MOVES_PER_EQUATION = 3
_ENTRIES_FOR_EVERY_START = 2_000_000


class Forms:
    """`equations` span those of the hull, and `own` are the model's, which are often sparse."""

    def __init__(self, equations: Matrix, own: Matrix, names: Sequence[str]) -> None:
        self._rank = len(equations)
        orders = dict.fromkeys(_orders(names)) if self._rank else {}
        self._bases = [echelon(equations, order) for order in orders]
        self.equations = _by_clutter(np.vstack([equations, own, *(b for b, _ in self._bases)]))
        for _ in range(2):
            self.equations = _by_clutter(np.vstack([self.equations, self.simpler(self.equations)]))

    def basis(self) -> Matrix:
        """Independent equations that span them all, the most readable first."""
        return self.equations[independent(self.equations, self._rank)]

    def reduced(self, rows: Matrix) -> list[Matrix]:
        """The rows with the first, the last, or one symbol's variables eliminated."""
        return [modulo(rows, basis, pivots) for basis, pivots in self._bases]

    def best(self, rows: Matrix) -> Matrix:
        starts = np.stack([primitive(rows), *self.reduced(rows)])
        if starts.size > _ENTRIES_FOR_EVERY_START:
            starts = _least_cluttered(starts)[np.newaxis]
        flat = self.simpler(starts.reshape(-1, rows.shape[1]))
        return _least_cluttered(flat.reshape(starts.shape))

    def one_signed(self, rows: Matrix) -> list[Matrix]:
        """The rows as near as they come to packing rows, and to covering rows."""
        return [self.simpler(rows, avoid=1), self.simpler(rows, avoid=-1)]

    def simpler(self, rows: Matrix, avoid: int = 0) -> Matrix:
        """The rows after adding one equation after another, for as long as that helps."""
        rows, costs = rows.copy(), clutter(rows, avoid)
        changed = np.arange(len(rows))
        while len(changed):
            before = costs.copy()
            for move in self.equations[: _MOVES_PER_EQUATION * self._rank]:
                for column, which in _promising(rows, changed, move, bool(avoid)):
                    trial = eliminated(rows[which], move, column)
                    cost = clutter(trial, avoid)
                    better = (cost < costs[which]) & (trial[:, 1:] != 0).any(axis=1)
                    rows = rows.astype(np.result_type(rows, trial), copy=False)
                    rows[which[better]], costs[which[better]] = trial[better], cost[better]
            changed = np.flatnonzero(costs < before)
        return rows


def clutter(rows: Matrix, avoid: int = 0) -> NDArray[np.float64]:
    """Fewest terms; then the most of one sign; then the smallest numbers; then early variables.

    Before all that come the coefficients whose sign is `avoid`.
    """
    values = in_floats(rows)
    plus, minus = (values[..., 1:] > 0).sum(axis=-1), (values[..., 1:] < 0).sum(axis=-1)
    size = np.log1p(np.abs(values).sum(axis=-1))
    lateness = (values != 0) @ np.linspace(0, 1e-9, rows.shape[-1])
    unwanted = 100 * (avoid * values[..., 1:] > 0).sum(axis=-1)
    return unwanted + plus + minus + 1e-3 * np.minimum(plus, minus) + 1e-5 * size + lateness


def independent(rows: Matrix, most: int) -> list[int]:
    """The positions of the rows that the ones before them do not span, up to `most` of them."""
    return echelon(rows.T, range(len(rows)))[1][:most] if len(rows) else []


def _promising(
    rows: Matrix, among: Matrix, move: Matrix, may_grow: bool
) -> Iterator[tuple[int, Matrix]]:
    """For each column of the move, the rows in which it is worth clearing that column."""
    support = np.flatnonzero(move[1:]) + 1
    ratios = in_floats(rows[np.ix_(among, support)]) / in_floats(move[support])
    zeros = 0 if may_grow else (ratios == 0).sum(axis=1)
    for place, column in enumerate(support.tolist()):
        alike = ratios == ratios[:, place : place + 1]
        is_new = (ratios[:, place] != 0) & ~alike[:, :place].any(axis=1)
        if len(which := among[is_new & (alike.sum(axis=1) >= zeros)]):
            yield column, which


def _orders(names: Sequence[str]) -> Iterator[tuple[int, ...]]:
    keys = dict(enumerate(map(split_name, names), 1))
    symbols = list(dict.fromkeys(symbol for symbol, _ in keys.values()))
    forward = sorted(keys, key=lambda i: (symbols.index(keys[i][0]), _place(keys[i][1])))
    for order in (forward[::-1], forward):
        yield (*order, 0)
        for symbol in symbols[:6]:
            for last in (False, True):
                yield (*sorted(order, key=lambda i: (keys[i][0] == symbol) == last), 0)


def _place(index: tuple[int | str, ...]) -> list[tuple[bool, int | str]]:
    return [(isinstance(part, str), part) for part in index]


def _by_clutter(equations: Matrix) -> Matrix:
    equations = primitive(equations[(equations[:, 1:] != 0).any(axis=1)])
    signs = np.sign(in_floats(equations[:, 1:]))
    first = signs[np.arange(len(signs)), np.argmax(signs != 0, axis=1)]
    equations = sorted_rows(equations * np.where(2 * signs.sum(axis=1) + first > 0, 1, -1)[:, None])
    return equations[np.argsort(clutter(equations), kind="stable")]


def _least_cluttered(versions: Matrix) -> Matrix:
    return versions[np.argmin(clutter(versions), axis=0), np.arange(versions.shape[1])]
