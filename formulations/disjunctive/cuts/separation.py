"""Separators for the cuts. Ours over subsets are searched, and our others listed once."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from formulations.disjunctive.cuts.inequalities import CUTS
from formulations.disjunctive.graph import Floats, Integers
from formulations.disjunctive.models.draft import Draft, Part, ordered_pairs
from tighten import Family
from tighten.plugin import Cuts

Separator = Callable[[Floats], Cuts]

_TOLERANCE = 1e-6
_MOST_LISTED = 10  # operations of a machine whose subsets are all tried


class Machine(NamedTuple):
    """The data of one machine, and the LP's point."""

    p: Integers
    release: Integers
    t: Floats
    y: Floats


class Found(NamedTuple):
    """Rows on_t @ t + on_y @ y[:, job] >= lower."""

    on_t: Integers
    on_y: Integers
    job: Integers
    lower: Integers


def basic(m: Machine) -> Found:
    """Exact: a most violated set is the jobs from some release on that start before some time."""
    sets = _prefixes(m)
    lower = np.where(sets, m.release, m.release.max()).min(1) * (sets @ m.p) + _cross(m, sets)
    n = len(m.p)
    best = (lower - (sets * m.p) @ m.t).reshape(n, n).argmax(1) + n * np.arange(n)
    return Found(sets[best] * m.p, sets[best] * 0, best * 0, lower[best])


def half(m: Machine) -> Found:
    """Exact: a most violated set is all jobs from some release on."""
    sets, jobs = m.release[None] >= m.release[:, None], np.arange(len(m.p))
    best = np.where(sets, m.release[:, None] + (sets * m.p) @ m.y, -np.inf).argmax(0)
    own = np.eye(len(m.p), dtype=int)
    return Found(own, -(sets[best] * m.p) * (1 - own), jobs, m.release[best])


def epsilon(m: Machine) -> Found:
    """Exact for up to ten operations. Beyond that it tries the sets that `basic` tries."""
    n = len(m.p)
    sets = np.arange(1, 2**n)[:, None] >> np.arange(n) & 1 if n <= _MOST_LISTED else _prefixes(m)
    work, cross = sets @ m.p, _cross(m, sets)
    lead = np.maximum(0, m.release[None] - m.release[:, None])  # of j before k
    asked = (m.release - sets @ (lead * m.y)) * work[:, None] + cross[:, None]
    best = np.where(sets, asked - ((sets * m.p) @ m.t)[:, None], -np.inf).argmax(0)
    on_y = sets[best] * lead.T * work[best, None]
    return Found(sets[best] * m.p, on_y, np.arange(n), m.release * work[best] + cross[best])


_TUNED = {
    CUTS[prefix + search.__name__][0]: (search, bool(prefix))
    for search in (basic, half, epsilon)
    for prefix in ("", "reversed-")
}


def separators(draft: Draft, families: Sequence[Family]) -> dict[str, Separator]:
    parts = draft.parts() if families else []
    return {family.name: separator(family, parts, draft.width) for family in families}


def separator(family: Family, parts: Sequence[Part], width: int) -> Separator:
    if family in _TUNED:
        each = [partial(_searched, *_TUNED[family], part) for part in parts]
    elif any(family in known for known in CUTS.values()):
        listed = (part.rows(family, width) for part in parts)
        pool = Cuts.joined([Cuts(-rows, -low.astype(float)) for rows, low, _ in listed], width)
        return partial(_violated, pool)
    else:
        each = [partial(_generic, family, part) for part in parts]
    return lambda point: Cuts.joined([separate(point) for separate in each], width)


def _violated(pool: Cuts, point: Floats) -> Cuts:
    rows = np.flatnonzero(pool.matrix @ point > pool.upper + _TOLERANCE)
    return Cuts(pool.matrix[rows], pool.upper[rows])


def _generic(family: Family, part: Part, point: Floats) -> Cuts:
    values = dict(zip(part.names.columns, part.values(point).tolist(), strict=True))
    own = Cuts.of(part.names, family.separate(part.names, values).values())
    return Cuts(*part.lifted(own.matrix, own.upper, len(point)))


def _searched(
    search: Callable[[Machine], Found], backwards: bool, part: Part, point: Floats
) -> Cuts:
    data, values = part.names.parameters, part.values(point)
    n, p = data["n"], np.array(data["p"])
    # The part's own columns: C, t, and y if the formulation has it.
    places = np.zeros((n, n), int)
    if len(values) > n + 1:
        places[*ordered_pairs(n).T] = np.arange(n * (n - 1)) + n + 1
    t, places = values[1 : n + 1], places.T if backwards else places
    release = np.array(data["tail" if backwards else "release"])
    y = np.where(places, values[places], 0)
    on_t, on_y, job, lower = search(Machine(p, release, values[0] - t - p if backwards else t, y))
    matrix = np.zeros((len(lower), len(values)), np.int64)
    matrix[np.arange(len(lower))[:, None], places.T[job]] = on_y
    matrix[:, 1 : n + 1] = on_t
    if backwards:
        matrix[:, 0], matrix[:, 1 : n + 1], lower = on_t.sum(1), -on_t, lower + on_t @ p
    rows, lower = part.lifted(csr_array(matrix), lower, len(point))
    return Cuts(-rows, -lower.astype(float))


def _prefixes(m: Machine) -> NDArray[np.bool_]:
    """For each job i and each job k: i, and the jobs released no sooner that start by t[k]."""
    later, sooner = m.release[None] >= m.release[:, None], m.t[None] <= m.t[:, None]
    sets = later[:, None] & sooner[None] | np.eye(len(m.p), dtype=bool)[:, None]
    return sets.reshape(-1, len(m.p))


def _cross(m: Machine, sets: NDArray[Any]) -> Integers:
    """The sum of p[i] p[j] over the pairs of each set."""
    twice: Integers = (sets @ m.p) ** 2 - sets @ m.p**2
    return twice // 2
