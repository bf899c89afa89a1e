from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

import tighten
from formulations.disjunctive import job_shop
from formulations.disjunctive.bounds.relaxation import Relaxation
from formulations.disjunctive.graph.job_shop import JobShop
from formulations.disjunctive.graph.windows import Windows
from formulations.disjunctive.models.atsp import ROWS, one_tour, triplets
from formulations.disjunctive.names import ATSP, MIXED_INTEGER

TOURS = [
    one_tour((2, 3, 1), (0, 1, 0), (0, 2, 0), 12),
    one_tour((1, 5, 2), (6, 0, 1), (0, 0, 4), 13),
    one_tour((2, 1, 3, 2), (0, 1, 0, 2), (1, 0, 0, 3), 11),
]


@pytest.mark.parametrize("equation", ROWS)
def test_every_row_holds_for_every_timed_sequence(equation):
    assert ROWS[equation].check(TOURS).status == "checked"


@pytest.mark.parametrize("name", MIXED_INTEGER)
@pytest.mark.parametrize("seed", [0, 5])
def test_the_points_are_the_schedules(tiny, schedules, name, seed):
    """Each least sum of weighted starts is that of brute force; (11m) is among the rows."""
    shop = tiny(seed, odd=bool(seed), machines=2 + bool(seed))
    found, rng = schedules(shop), np.random.default_rng(seed)
    horizon = min(found)[0] + 4
    model = job_shop(replace(shop, horizon=horizon), name)
    for _ in range(2):
        weights = rng.integers(0, 9, len(model["t"])).tolist()
        model.minimize(sum(weight * model["t"][o] for o, weight in enumerate(weights)))
        least = min(np.dot(weights, starts) for length, starts, _ in found if length <= horizon)
        assert tighten.solve(model).objective == pytest.approx(least, abs=1e-3)


def test_gamma_has_the_triplets_that_fit_the_windows(tiny):
    windows = Windows.of(JobShop(tiny(4, jobs=5, odd=False)), 27)

    def fits(order):
        now = 0
        for o in order:
            now = max(now, windows.head[o]) + windows.shop.duration[o]
            if now + windows.tail[o] > 27:
                return False
        return True

    for load in windows.shop.loads:
        expected = [one for one in permutations(range(5), 3) if fits(load[list(one)])]
        gamma = triplets(windows, load, np.zeros((5, 5), bool))
        assert 0 < len(expected) < 60
        assert list(map(tuple, np.argwhere(gamma) - 1)) == expected


@pytest.mark.parametrize(
    ("instance", "horizon", "bounds"),
    [
        ("ft06", 70, dict.fromkeys(["manne", "jlp", *ATSP], 47)),
        ("la01", 666, {"manne": 413, "jlp": 413, "atsp1": 666}),
        ("ft10", 930, {"manne": 655, "jlp": 655, "atsp1": 738.9986}),
    ],
)
def test_the_reference_bounds(jsplib, instance, horizon, bounds):
    """papers/cao computes the slower ones."""
    windows = Windows.of(jsplib(instance), horizon)
    for name, bound in bounds.items():
        found = Relaxation(name, all_triplets=True, fixings=False).value(windows).found
        assert found == pytest.approx(bound, abs=5e-5)
