"""JS-ATSP1 to 4: each machine's sequence is a tour from and to the dummy operation 0.

On machine m, x[m, i, j] puts j right after i, y[m, i, j] puts it anywhere after i, and
f[m, i, k, j] is x[m, i, k] y[m, k, j]. The rows of one machine are families, so those that the
toolkit verifies are the ones that are emitted.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from formulations.claims import annotated, sequence, timed_sequence
from formulations.claims.sequence import OTHERS, PAIRS
from formulations.disjunctive.graph import Integers, Windows
from formulations.disjunctive.models.draft import (
    Draft,
    Part,
    ordered_pairs,
    refuse_large,
    settled_orders,
)
from tighten import Model

_JOBS, _NODES = "in range(1, n + 1)", "in range(n + 1)"
_BIG = "(1 - y[i, j]) * (p[i - 1] + latest[i - 1] - release[j - 1])"
_LATER = f"sum(p[j - 1] * y[i, j] for j {_JOBS} if j != i)"
_OWN = f"""
makespan_after: C >= t[i] + p[i - 1] + {_LATER} for i {_JOBS} if last[i - 1]  # (11b)
leave: sum(x[i, j] for j {_NODES} if j != i) == 1 for i {_NODES}  # (11c)
enter: sum(x[i, j] for i {_NODES} if i != j) == 1 for j {_NODES}  # (11d)
one_order: y[i, j] + y[j, i] == 1 for i, j in combinations(range(1, n + 1), 2)  # (11e)
start: t[j] >= t[i] + p[i - 1] - {_BIG} {PAIRS}  # (11j)
work_before: t[j] >= sum(p[i - 1] * y[i, j] for i {_JOBS} if i != j) for j {_JOBS}  # (11n)
work_after: t[i] <= T - {_LATER} for i {_JOBS}  # (11o)
start_after_next: t[j] >= t[i] + p[i - 1] \
+ sum(p[k - 1] * f[i, k, j] {OTHERS}) - {_BIG} {PAIRS}  # (16)
makespan_after_next: C >= t[i] + p[i - 1] + p[j - 1] * x[i, j] \
+ sum(p[k - 1] * f[i, j, k] {OTHERS}) {PAIRS} if last[i - 1]  # (17)
"""
# By equation. (15c) is the second of its two statements, since the first is a bound.
ROWS = dict(sorted(dict(annotated(sequence.VALID + timed_sequence.VALID + _OWN)).items()))

_ALL = ["11b", "11c", "11d", "11e", "11g", "11k", "11n", "11o"]
_PLAIN, _PRODUCTS = ["11f", "11h", "11j"], ["15a", "15b", "15c", "16", "17"]
VARIANTS = {
    "atsp1": [*_ALL, *_PLAIN, "11i"],
    "atsp2": [*_ALL, *_PLAIN, "12"],
    "atsp3": [*_ALL, *_PRODUCTS, "11i"],
    "atsp4": [*_ALL, *_PRODUCTS, "12"],
}
_OVER_TRIPLETS = ("11i", "12", "15c")


def one_tour(p: Sequence[int], release: Sequence[int], tail: Sequence[int], T: int) -> Model:
    """The model that `ROWS` are checked on: all timed sequences of one machine, and the makespan.

    Operations count from 1. One without a tail is the last of its job.
    """
    latest = tuple(T - after - time for time, after in zip(p, tail, strict=True))
    model = timed_sequence.timed_sequence(p, release, latest)
    last = tuple(int(not after) for after in tail)
    model.parameters |= {"p": p, "release": release, "latest": latest, "T": T, "last": last}
    makespan = model.continuous("C", upper=T)
    model.add("makespan", [makespan >= t + p[j - 1] + tail[j - 1] for j, t in model["t"].items()])
    return model


def atsp(name: str, windows: Windows, *, all_triplets: bool = False) -> Draft:
    """(11l) and (11p) come with the draft. First and last operations are those that take time."""
    refuse_large(windows, 3, name)
    draft, shop = Draft(name, windows), windows.shop
    timed = np.flatnonzero(shop.duration)
    first = timed[np.diff(shop.job[timed], prepend=-1) > 0]
    last = timed[np.diff(shop.job[timed], append=len(shop)) > 0]
    parts, gammas, openers = [], [], []
    for machine, before in enumerate(settled_orders(windows)):
        load = shop.loads[machine]
        part = Part(windows, load, 1, last=tuple(np.isin(load, last).astype(int).tolist()))
        gamma = triplets(windows, load, before, all_triplets)
        x = _declare(draft, part, machine, "x", ordered_pairs(len(load) + 1), 1)
        i, j = (pairs := ordered_pairs(len(load))).T
        y = _declare(draft, part, machine, "y", pairs + 1, 1 - before[j, i])
        if "15c" in VARIANTS[name]:
            _declare(draft, part, machine, "f", np.argwhere(gamma), 1)
        draft.orders.append((y, False))
        openers += x[: len(load)][np.isin(load, first)].tolist()
        parts.append(part)
        gammas.append(gamma)
    for equation in VARIANTS[name]:
        draft.add_family(ROWS[equation], parts, gammas if equation in _OVER_TRIPLETS else None)
    if openers:  # (11m)
        row = csr_array(np.bincount(openers, minlength=draft.width)[None])
        draft.model.add_rows("some_job_opens", row, lower=1)
    return draft


def triplets(
    windows: Windows, load: Integers, before: NDArray[np.bool_], every: bool = False
) -> NDArray[np.bool_]:
    """Gamma: whether three operations, counted from 1, fit their windows in that order."""
    head, latest, duration = windows.head[load], windows.latest[load], windows.shop.duration[load]
    allowed = ~np.eye(len(load), dtype=bool) & (every | ~before.T)
    gamma = allowed[:, :, None] & allowed[:, None, :] & allowed[None, :, :]
    if not every:
        second = np.maximum(head, (head + duration)[:, None])
        gamma &= (second <= latest)[:, :, None] & ((second + duration)[:, :, None] <= latest)
    return np.pad(gamma, (1, 0))


def _declare(
    draft: Draft, part: Part, machine: int, symbol: str, indices: Integers, upper: object
) -> Integers:
    named = np.c_[np.full(len(indices), machine + 1), indices]
    columns = draft.model.add_columns(symbol, named, integer=symbol == "x", upper=upper)
    part.bind(symbol, indices, columns)
    return columns
