"""The compiled dynamic programme against the MILPs and brute force, and the rules for steps."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from formulations.energy import HullModel, _native
from formulations.energy.decomposition.coordination import Coordination
from formulations.energy.decomposition.dual import ascend
from formulations.energy.decomposition.milp_parts import MilpParts
from formulations.energy.decomposition.scaled_shop import Problem
from formulations.energy.models.by_name import FORMULATIONS
from formulations.shop import Schedule, Shop, check, generate_shop
from papers.yan_bragin_luh.brute_force import all_schedules
from tighten import solve
from tighten.plugin import Clock

SHOP = generate_shop(8, machine_types=2, longest=8, horizon=24, seed=3)


def started(problem):
    return ascend(problem, problem.idle_multipliers()).plans[0]


@pytest.mark.parametrize("seed", range(12))
def test_the_dynamic_programme_the_milp_and_brute_force_agree(random_shop, seed):
    problem = Problem(replace(random_shop(seed), horizon=12))
    shop, rng, start = problem.shop, np.random.default_rng(seed), started(problem)
    multipliers = np.floor(rng.random((2, problem.horizon)) * 3 * problem.typical)
    penalty = float(int(seed % 2 * problem.typical))
    alone = Shop(
        [replace(m, standby_cost=0) for m in shop.machines], shop.jobs[:1], problem.horizon
    )
    others = problem.use(start[problem.firsts[1] :])
    full = others >= problem.counts[:, None]
    prices = multipliers + penalty * full - problem.standby[:, None]

    def value(schedule):
        paid = sum(prices["XY".index(e.machine), e.start : e.end].sum() for e in schedule)
        return check(alone, schedule).total * problem.scale + int(paid)

    least = min(map(value, all_schedules(alone)))
    milp = MilpParts(problem, FORMULATIONS[seed % 3], Clock())
    for parts in (_native.Response(problem.native), milp):
        plan, room = start.copy(), problem.counts[:, None] - problem.use(start)
        parts.respond(0, 1, multipliers, penalty, room, plan)
        assert value(Schedule(e for e in problem.schedule(plan) if e.job == "J0")) == least
        assert (room == problem.counts[:, None] - problem.use(plan)).all()


def test_the_dual_optimum_is_the_lp_bound_of_the_hull():
    shop = replace(SHOP, machines=[replace(one, standby_cost=0) for one in SHOP.machines])
    problem = Problem(shop)
    dual = ascend(problem, problem.idle_multipliers(), np.geomspace(0.1, 1e-4, 6000)).bound
    model = HullModel(shop).model
    assert dual / problem.scale == pytest.approx(solve(model, relax=True).objective, rel=1e-3)


def coordination(*, penalised, parts=None):
    problem = Problem(SHOP)
    parts = parts or _native.Response(problem.native)
    return Coordination(problem, parts.respond, started(problem), penalised=penalised)


def test_steps_shrink_by_the_papers_factor():
    slr = coordination(penalised=False)
    lengths = {}
    for _ in islice(slr.steps(), 100):
        lengths[slr.updates] = slr.step_length
    assert slr.updates > 30 and slr.penalty == 0 and slr.multipliers.min() >= 0
    for k in range(2, slr.updates + 1):
        alpha = 1 - 1 / (40 * k ** (1 - 1 / k**0.05))
        assert lengths[k] == pytest.approx(alpha * lengths[k - 1])


def test_multipliers_wait_for_the_surrogate_optimality_condition():
    class Stuck:
        def respond(self, *_arguments):
            return False

    slr = coordination(penalised=False, parts=Stuck())
    updates = [slr.updates for _ in islice(slr.steps(), len(slr.groups))]
    assert updates == [0] * (len(slr.groups) - 1) + [1]


def test_penalties_remove_violations_sooner():
    def violations(method):
        return [method.violation for _ in islice(method.steps(), 2000)]

    slr, savlr = (violations(coordination(penalised=flag)) for flag in (False, True))
    assert np.mean(savlr[-100:]) < np.mean(slr[-100:])
