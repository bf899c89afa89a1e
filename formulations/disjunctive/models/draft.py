"""A formulation under construction, and its machines as families see them."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array

from formulations.disjunctive.graph import Floats, Integers, Windows
from tighten import Family, LimitError, Model
from tighten.plugin import family_matrix

_MOST_ROWS = 3_000_000


def terms(width: int, *pairs: tuple[ArrayLike, ArrayLike]) -> Any:
    """A sparse matrix with one entry in each row for each pair (coefficients, columns)."""
    flat = np.broadcast_arrays(*(np.atleast_1d(array) for pair in pairs for array in pair))
    values, columns, height = np.concatenate(flat[::2]), np.concatenate(flat[1::2]), len(flat[0])
    rows = np.tile(np.arange(height), len(pairs))
    return csr_array((values, (rows, columns.astype(int))), shape=(height, width))


def refuse_large(windows: Windows, power: int, what: str) -> None:
    if (rows := sum(len(load) ** power for load in windows.shop.loads)) > _MOST_ROWS:
        raise LimitError(f"{what} would have about {rows:,} rows; the limit is {_MOST_ROWS:,}")


class Part:
    """One machine under the names of a one-machine model: `n`, `p`, `release`, `latest`, `tail`,
    `T`, the makespan `C`, and the starts `t`, which count from `first`.
    """

    def __init__(self, windows: Windows, load: Integers, first: int, **more: object) -> None:
        data = {
            "p": windows.shop.duration,
            "release": windows.head,
            "latest": windows.latest,
            "tail": windows.tail,
        }
        vectors = {name: tuple(values[load].tolist()) for name, values in data.items()}
        self.names = Model(n=len(load), T=windows.horizon, **vectors, **more)
        self.names.continuous("C")
        self._meanings = [np.array([[0, 1, len(windows.shop)]])]  # constant, sign and column
        self.bind("t", np.arange(len(load)) + first, load)

    def bind(
        self, symbol: str, indices: ArrayLike, columns: Integers, flipped: ArrayLike = False
    ) -> None:
        """Let the symbol stand for columns of the whole model, or where flipped, for 1 - column."""
        if not len(columns):  # statements may still name it, so it gets one variable that is 0
            self.names.add_columns(symbol, np.full((1, np.shape(indices)[1]), -1))
            self._meanings.append(np.zeros((1, 3), int))
        self.names.add_columns(symbol, indices)
        constants = np.broadcast_to(flipped, len(columns)).astype(int)
        self._meanings.append(np.c_[constants, 1 - 2 * constants, columns])

    def values(self, point: Floats) -> Floats:
        """Those of its own variables: C, t, and then the others as they were bound."""
        constants, signs, columns = self._meaning
        return np.asarray(constants + signs * point[columns])

    def lifted(self, matrix: Any, lower: NDArray[Any], width: int) -> tuple[Any, NDArray[Any]]:
        """The rows matrix @ own >= lower, in the columns of the whole model."""
        constants, signs, columns = self._meaning
        return csr_array(matrix) @ terms(width, (signs, columns)), lower - matrix @ constants

    def rows(self, family: Family, width: int, among: Any = None) -> tuple[Any, Integers, bool]:
        """As `family_matrix`, in the whole model. `among` says which indices (i, j, k) to keep."""
        where = None if among is None else lambda at: among[at["i"], at["j"], at["k"]]
        matrix, lower, is_equation = family_matrix(family, self.names, where)
        return *self.lifted(matrix, lower, width), is_equation

    @cached_property
    def _meaning(self) -> Integers:
        return np.concatenate(self._meanings).T


class Draft:
    """What all formulations begin with: the starts `t` in their windows, then the makespan `C`,
    and the rows (1b) and (1c). `orders` has each machine's columns y, and which are flipped.
    """

    def __init__(self, name: str, windows: Windows) -> None:
        shop, model = windows.shop, Model(name, T=windows.horizon)
        self.windows, self.model = windows, model
        self.orders: list[tuple[Integers, ArrayLike]] = []
        model.add_columns("t", np.arange(len(shop)), lower=windows.head, upper=windows.latest)
        model.minimize(model.continuous("C", upper=windows.horizon))
        earlier, later = shop.arcs.T
        self.add("precedence", shop.duration[earlier], (1, later), (-1, earlier))
        # A tail that is no more than the rest of its job adds nothing.
        ends = windows.tail + shop.duration
        bare = np.setdiff1d(np.arange(len(shop)), earlier[windows.tail[earlier] <= ends[later]])
        self.add("makespan", ends[bare], (1, len(shop)), (-1, bare))

    @property
    def width(self) -> int:
        return len(self.model.columns)

    def add(self, group: str, lower: Integers, *pairs: tuple[ArrayLike, ArrayLike]) -> None:
        if len(lower):
            self.model.add_rows(group, terms(self.width, *pairs), lower=lower)

    def add_family(
        self, family: Family, parts: Sequence[Part], among: Sequence[Any] | None = None
    ) -> None:
        for part, kept in zip(parts, among or [None] * len(parts), strict=True):
            matrix, lower, is_equation = part.rows(family, self.width, kept)
            upper = lower if is_equation else None
            if len(lower):
                self.model.add_rows(family.name, matrix, lower=lower, upper=upper)

    def parts(self) -> list[Part]:
        """The machines as the cuts see them, counted from 0. z[i, j] is y[i, j] for i < j."""
        parts = [Part(self.windows, load, 0) for load in self.windows.shop.loads]
        for part, (columns, flipped) in zip(parts, self.orders, strict=False):
            pairs = ordered_pairs(part.names.parameters["n"])
            rising = pairs[:, 0] < pairs[:, 1]
            part.bind("y", pairs, columns, flipped)
            part.bind("z", pairs[rising], columns[rising])
        return parts


def ordered_pairs(n: int) -> Integers:
    return np.argwhere(~np.eye(n, dtype=bool))


def settled_orders(windows: Windows) -> list[NDArray[np.bool_]]:
    """For each machine, whether its operation i is known to precede its operation j."""
    matrices, start = [], 0
    for load in windows.shop.loads:
        signs, cells = np.zeros((len(load),) * 2, int), np.triu_indices(len(load), 1)
        signs[cells] = windows.order[start : start + len(cells[0])]
        matrices.append(signs - signs.T > 0)
        start += len(cells[0])
    return matrices
