from dataclasses import replace

import numpy as np
import pytest

from formulations.shop import check
from formulations.time_indexed import time_indexed
from formulations.time_indexed.bounds.refutation import refutes
from formulations.time_indexed.bounds.relaxation import Relaxation
from formulations.time_indexed.bounds.shrinking import Shrinking
from formulations.time_indexed.cuts.separators import Cutting
from formulations.time_indexed.methods.plans import first_plan, polished
from formulations.time_indexed.models.printed import model_of
from formulations.time_indexed.models.programme import Programme
from formulations.time_indexed.models.tasks import Tasks
from formulations.time_indexed.models.windows import Windows, shaved
from tighten import solve
from tighten.plugin import Clock


def optimum(shop):
    return round(solve(time_indexed(shop)).objective)


@pytest.mark.parametrize("seed", [*range(7), *range(8, 16)])
def test_shaving_keeps_every_schedule(flexible, schedules, seed):
    shop = flexible(seed, (2, 2, 1, 1), longest=4, horizon=16)
    shop = replace(shop, horizon=optimum(shop) + seed // 12)
    tasks = Tasks.of(shop)
    levels = (shaved(Windows.until(tasks, shop.horizon), Clock(), depth) for depth in range(3))
    kept = [set(zip(w.task, tasks.machine[w.mode], w.time, strict=True)) for w in levels]
    used = {(t, k, start) for one in schedules(shop) for t, (k, start, _) in enumerate(one)}
    assert set() < used <= kept[2] <= kept[1] <= kept[0]


@pytest.mark.parametrize("seed", range(12))
def test_shaving_keeps_a_good_plan_of_a_larger_shop(flexible, seed):
    tasks = Tasks.of(flexible(seed, (3, 3, 3, 2, 2), longest=30))
    plan = polished(first_plan(tasks, "makespan"), "makespan", seed, lambda: False)
    check(tasks.shop, plan.schedule())
    windows = shaved(Windows.until(tasks, plan.makespan), Clock(), depth=2)
    assert (windows.first[plan.mode] <= plan.start).all()
    assert (plan.start <= windows.last[plan.mode]).all()


def test_shaving_that_is_cut_short_refutes_nothing_false(flexible):
    tasks = Tasks.of(flexible(0, (3,) * 8, longest=30))
    deadline = first_plan(tasks, "makespan").makespan
    assert not shaved(Windows.until(tasks, deadline), Clock(0), depth=2).starved


@pytest.mark.parametrize("seed", range(6))
def test_duals_refute_just_the_deadlines_whose_lp_is_infeasible(flexible, seed):
    shop = flexible(seed, (2, 2, 2, 2), longest=5, horizon=24)
    tasks, best = Tasks.of(shop), optimum(shop)
    for deadline in range(max(best - 2, tasks.alone.max()), best + 1):
        programme = Programme(Windows.until(tasks, deadline), "deadline")
        lp = Relaxation(programme)
        lp.solve()
        infeasible = solve(model_of(programme), relax=True).status == "infeasible"
        assert refutes(programme.windows, lp.rows, lp.upper, lp.multipliers) == infeasible
    for noise in np.random.default_rng(seed).normal(size=(20, lp.height)) ** 5:
        assert not refutes(programme.windows, lp.rows, lp.upper, noise)


@pytest.mark.parametrize("seed", range(1, 4))
def test_each_means_raises_the_bound_and_none_passes_the_optimum(flexible, seed):
    shop = flexible(seed, (3, 2, 2, 2), longest=6, horizon=30)
    tasks, bounds = Tasks.of(shop), []
    for cuts, shaving in (([], False), (["job-clique", "across"], False), (["job-clique"], True)):
        search = Shrinking(tasks, int(tasks.alone.max()), Clock(), Cutting(cuts), shaving)
        search.run(lambda: 31)
        assert search.finished
        bounds.append(search.bound)
    assert solve(time_indexed(shop), relax=True).objective <= bounds[0] + 1e-6
    assert bounds[0] <= bounds[1] <= bounds[2] == optimum(shop)
