"""JLP (6): the products of JQP, made linear by h = g², where g is a pair's difference of starts."""

import numpy as np

from formulations.disjunctive.graph import Integers, Windows
from formulations.disjunctive.models.draft import Draft, refuse_large, terms


def products(windows: Windows) -> dict[str, tuple[Integers, Integers, Integers]]:
    """For each pair, sign (g - one root) (g - another) >= 0, as h_part h + g_part g >= lower."""
    (first, second), duration = windows.shop.pairs.T, windows.shop.duration
    low, high = windows.box()
    factors = {
        "no_overlap": (1, duration[second], -duration[first]),  # (6d)
        "secant": (-1, low, high),  # (6f)
        "upper_tangent": (1, high, high),  # (6g)
        "lower_tangent": (1, low, low),  # (6h)
    }
    return {
        name: (np.full(len(one), sign), -sign * (one + another), -sign * one * another)
        for name, (sign, one, another) in factors.items()
    }


def with_differences(name: str, windows: Windows) -> tuple[Draft, Integers]:
    """A draft with (6e), and the columns of g. Their limits follow from the rows (Remark 1)."""
    refuse_large(windows, 2, name)
    draft, pairs, (low, high) = Draft(name, windows), windows.shop.pairs, windows.box()
    g = draft.model.add_columns("g", pairs, lower=low, upper=high)
    if len(g):
        matrix = terms(draft.width, (1, g), (-1, pairs[:, 0]), (1, pairs[:, 1]))
        draft.model.add_rows("difference", matrix, lower=0, upper=0)
    return draft, g


def jlp(windows: Windows) -> Draft:
    """A pair whose order is settled has the limit of g in place of its products (Remark 2)."""
    (draft, g), open_ = with_differences("jlp", windows), windows.order == 0
    low, high = windows.box()
    largest = np.maximum(low**2, high**2)[open_]
    h = draft.model.add_columns("h", windows.shop.pairs[open_], upper=largest)
    for name, (h_part, g_part, lower) in products(windows).items():
        draft.add(name, lower[open_], (h_part[open_], h), (g_part[open_], g[open_]))
    return draft
