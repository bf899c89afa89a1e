"""The continuous forms: Nepomiastchy's, Rogers's (2) and JQP (4). None of them is convex."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import vstack

from formulations.disjunctive.graph import Floats, Windows
from formulations.disjunctive.models.draft import Draft, refuse_large, terms
from formulations.disjunctive.models.jlp import with_differences
from tighten import Model
from tighten.plugin import LinearProgramme, check_time


class Factors(NamedTuple):
    """Linear forms matrix @ x + constants."""

    matrix: Any
    constants: Any

    def at(self, point: Floats) -> Floats:
        return np.asarray(self.matrix @ point + self.constants)


class Quadratic(NamedTuple):
    """A linear model, and rows left * right >= 0. Its columns begin with the starts and C."""

    model: Model
    left: Factors
    right: Factors

    def products(self, point: Floats) -> Floats:
        return self.left.at(point) * self.right.at(point)

    def completed(self, starts: ArrayLike) -> Floats:
        """The least values of the other columns that the linear rows allow with these starts."""
        lp, times = LinearProgramme(self.model), np.asarray(starts, float)
        lp.set_bounds(np.arange(len(times)), times, times)
        lp.set_cost(1)
        values = lp.solve().values
        check_time()
        return values


def nepomiastchy(windows: Windows) -> Quadratic:
    """(t[i] - t[j] - p[j]) (t[j] - t[i] - p[i]) <= 0."""
    refuse_large(windows, 2, "nepomiastchy")
    draft, (i, j), p = Draft("nepomiastchy", windows), windows.shop.pairs.T, windows.shop.duration
    difference = terms(draft.width, (1, i), (-1, j))
    return Quadratic(draft.model, Factors(difference, -p[j]), Factors(difference, p[i]))


def rogers(windows: Windows) -> Quadratic:
    """phi[i, j] is at least the time by which i ends after j starts. One of each two is 0."""
    refuse_large(windows, 2, "rogers")
    draft, pairs = Draft("rogers", windows), windows.shop.pairs
    ordered = np.r_[pairs, pairs[:, ::-1]]
    phi, (i, j) = draft.model.add_columns("phi", ordered), ordered.T
    draft.add("overrun", windows.shop.duration[i], (1, phi), (-1, i), (1, j))
    one, other = phi[: len(pairs)], phi[len(pairs) :]
    left, right = terms(draft.width, (-1, one)), terms(draft.width, (1, other))
    return Quadratic(draft.model, Factors(left, 0 * one), Factors(right, 0 * one))


def jqp(windows: Windows) -> Quadratic:
    """(4d), and the three products (4f) of the bound factors of g."""
    (draft, g), (low, high) = with_differences("jqp", windows), windows.box()
    first, second = windows.shop.duration[windows.shop.pairs.T]

    def stacked(*factors: tuple[int, ArrayLike]) -> Factors:
        matrices = [terms(draft.width, (sign, g)) for sign, _ in factors]
        return Factors(vstack(matrices, format="csr"), np.concatenate([one for _, one in factors]))

    below, above = (-1, high), (1, -low)
    left = stacked((1, -second), below, below, above)
    return Quadratic(draft.model, left, stacked((1, first), above, below, above))


FORMS = {form.__name__: form for form in (nepomiastchy, rogers, jqp)}
