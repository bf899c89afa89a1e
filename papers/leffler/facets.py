"""When the rows of (3.8) are facets, decided exactly from every schedule of small shops."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, product

import numpy as np

from formulations.shop import Job, Machine, Shop
from formulations.time_indexed.cuts.cliques import Cliques
from formulations.time_indexed.cuts.halves import Halves
from formulations.time_indexed.models.printed import model_of, published
from formulations.time_indexed.models.tasks import Ints, Tasks
from formulations.time_indexed.models.windows import Windows
from tighten import analyze
from tighten.analysis.points import Points
from tighten.analysis.relaxation import Relaxation
from tighten.solving.cuts import Cuts

_SHAPES = [(1, 1, 1), (2, 1), (2, 1), (2, 2), (3, 1)]  # the tasks of each job


def small_shops(seed: int) -> list[Shop]:
    """One shop at three horizons. The last leaves some periods between two spans of all work."""
    draw, shape = random.Random(seed), _SHAPES[seed % len(_SHAPES)]
    longest = 6 - sum(shape)

    def operation() -> dict[str, list[int]]:
        return {
            name: [min(draw.randint(1, longest + 1), longest)]
            for name in draw.choice(["A", "A", "B", "AB"])
        }

    jobs = [Job(str(j), [operation() for _ in range(length)]) for j, length in enumerate(shape)]
    shop = Shop([Machine("A"), Machine("B")], jobs, 1)
    work = int(Tasks.of(shop).longest.sum())
    return [replace(shop, horizon=one) for one in (work, work + 3, 2 * work + longest)]


def verdicts(shop: Shop) -> dict[str, int]:
    """How many rows are of each kind, keyed as "middle alone maximal facet" or with "not-"."""
    programme = published(shop, "ti-tard")
    windows, tasks = programme.windows, programme.windows.tasks
    points = Points.of(Relaxation(model_of(programme)), max_points=10**6)
    starts = points.vertices[:, 1:].astype(np.float32)
    together = starts.T @ starts > 0
    keys, work, job = _clique_keys(windows), tasks.longest.sum(), tasks.job[tasks.task]
    counts: Counter[str] = Counter()
    for (mode, a, b), row in zip(keys.T, _rows(Cliques(windows).cuts(keys)), strict=True):
        inside = row[1:] != 0
        free = together.diagonal() & ~inside & ~together[inside].any(axis=0)
        traits = {
            "middle": work <= a and b <= windows.horizon - work,
            "alone": ((job == job[mode]) & (tasks.machine == tasks.machine[mode])).sum() == 1,
            "maximal": not free.any(),
            "facet": points.is_facet(row),
        }
        counts[" ".join(name if holds else f"not-{name}" for name, holds in traits.items())] += 1
    return dict(counts)


def census(shop: Shop) -> dict[str, int]:
    """The facets of the hull, each under the first family that has it."""
    programme = published(shop, "ti-tard")
    windows, found = programme.windows, analyze(model_of(programme))
    keys, points = _clique_keys(windows), found._points
    halves = Halves(windows, across=True)
    families = {
        "model": np.array(found._relaxation.vectors),
        "clique": _rows(Cliques(windows).cuts(keys)),
        "job-clique": _rows(Cliques(windows, lifted=True).cuts(_clique_keys(windows, wide=True))),
        "pair": _rows(halves.cuts(_half_keys(windows, machines=1))),
        "across": _rows(halves.cuts(_half_keys(windows, machines=2))),
    }
    left, counts = set(points.faces(found.hull.facets)), {}
    for name, rows in families.items():
        explained = left.intersection(points.faces(rows))
        counts[name], left = len(explained), left - explained
    return {**counts, "other": len(left)}


def _clique_keys(windows: Windows, wide: bool = False) -> Ints:
    """The mode, a = u - 1 and b = u + Δ - 1 of each row, for the printed Δ unless `wide`."""
    duration, periods = windows.tasks.duration, windows.horizon + 1
    keys = [
        (mode, a, a + delta)
        for modes in windows.tasks.rivals
        for mode, a in product(modes, range(-1, periods - 1))
        for delta in range(1, periods if wide else duration[modes[modes != mode]].max())
    ]
    return np.array(sorted(keys), int).reshape(-1, 3).T


def _half_keys(windows: Windows, machines: int) -> Ints:
    periods = windows.horizon + 1
    places = combinations(range(len(windows.tasks.capacity) * periods), 3)
    chosen = [three for three in places if len({place // periods for place in three}) == machines]
    pairs = combinations(range(len(windows.tasks)), 2)
    return np.array([(*two, *three) for two, three in product(pairs, chosen)], int).reshape(-1, 5)


def _rows(cuts: Cuts) -> Ints:
    """As the hull has them: not negative on (1, x)."""
    return np.array(np.c_[cuts.upper, -cuts.matrix.toarray()], np.int64)
