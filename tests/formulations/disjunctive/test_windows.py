import random
from itertools import permutations

import numpy as np
import pytest

from formulations.disjunctive.graph.job_shop import JobShop
from formulations.disjunctive.graph.sequencing import best_sequence, preemptive_bound
from formulations.disjunctive.graph.windows import Strength, Windows
from formulations.disjunctive.methods.heuristics import shifting_bottleneck
from formulations.shop import check
from tighten.plugin import Clock


@pytest.mark.parametrize("seed", range(40))
def test_no_tightening_loses_a_schedule(tiny, schedules, seed):
    shop = tiny(seed, jobs=4, machines=2, odd=False) if seed % 2 else tiny(seed)
    found, problem = schedules(shop), JobShop(shop)
    best, (first, second) = min(found)[0], problem.pairs.T
    for horizon in (best, best + 2, best + 5):
        fitting = np.array([margins for length, *margins in found if length <= horizon])
        starts, tails = fitting[:, 0], fitting[:, 1]
        for strength in Strength:
            windows = Windows.of(problem, horizon).tightened(strength)
            assert (windows.head <= starts).all() and (windows.tail <= tails).all()
            assert (windows.order * (starts[:, second] - starts[:, first]) >= 0).all()
            assert windows.one_machine_bound() <= best
    assert Windows.of(problem, best - 1).tightened(Strength.DOUBLE_SHAVING) is None


def test_each_strength_refutes_a_deadline_that_the_one_before_does_not(tiny):
    problem = JobShop(tiny(3, jobs=7, machines=7, odd=False, longest=99))

    def least(strength):
        return next(h for h in range(2000) if Windows.of(problem, h).tightened(strength))

    assert least(Strength.PATHS) < least(Strength.PROPAGATION) < least(Strength.SHAVING)


@pytest.mark.parametrize("seed", range(30))
def test_one_machine_is_sequenced_optimally(seed):
    rng = random.Random(seed)
    tasks = [(rng.randint(0, 25), rng.randint(1, 9), rng.randint(0, 25)) for _ in range(6)]

    def value(order):
        now = 0
        return max((now := max(now, head) + time) + tail for head, time, tail in order)

    best, order = best_sequence(tasks)
    assert best == value(tasks[k] for k in order) == min(map(value, permutations(tasks)))
    by_sets = max(
        head + sum(task[1] for task in inside) + tail
        for head, _, _ in tasks
        for _, _, tail in tasks
        if (inside := [task for task in tasks if task[0] >= head and task[2] >= tail])
    )
    assert preemptive_bound(tasks) == by_sets


@pytest.mark.parametrize("seed", range(25))
def test_the_heuristics_give_schedules_on_odd_shops(tiny, seed):
    shop = tiny(seed, jobs=6, machines=4)
    problem = JobShop(shop)
    with Clock(0 if seed == 0 else None):
        first = shifting_bottleneck(problem)
    better = problem.earliest(problem.native.search(problem.sequences(first), 5000, 0, seed, 1e9))
    check(shop, problem.schedule(first))
    check(shop, problem.schedule(better))
    assert problem.makespan(better) <= problem.makespan(first)


def test_the_shifting_bottleneck_is_within_12_percent_on_ft10(jsplib):
    problem = jsplib("ft10")
    assert 930 <= problem.makespan(shifting_bottleneck(problem)) <= 1.12 * 930
