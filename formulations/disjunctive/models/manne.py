"""Manne's model (1). The binary y[m, i, j], the paper's z, puts i before j on machine m."""

import numpy as np

from formulations.disjunctive.graph import Windows
from formulations.disjunctive.models.draft import Draft, ordered_pairs, refuse_large, settled_orders
from formulations.disjunctive.models.one_machine import DISJUNCTION


def manne(windows: Windows) -> Draft:
    refuse_large(windows, 2, "Manne's model")
    draft = Draft("manne", windows)
    for machine, before in enumerate(settled_orders(windows), 1):
        i, j = np.triu_indices(len(before), 1)
        columns = np.zeros(before.shape, int)
        columns[i, j] = columns[j, i] = draft.model.add_columns(
            "y",
            np.c_[np.full(len(i), machine), i + 1, j + 1],
            integer=True,
            lower=before[i, j].astype(int),
            upper=1 - before[j, i],
        )
        i, j = ordered_pairs(len(before)).T
        draft.orders.append((columns[i, j], i > j))
    draft.add_family(DISJUNCTION, draft.parts())
    return draft
