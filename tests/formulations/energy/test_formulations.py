from dataclasses import replace
from itertools import pairwise

import pytest

from formulations.energy import EnergyModel, HullModel
from formulations.energy.models.by_name import formulate
from formulations.energy.models.stored_cuts import FAMILIES
from formulations.shop import Shop, check, generate_shop
from papers.yan_bragin_luh.table2 import FORMULATIONS
from tighten import InputError, LimitError, solve

pytestmark = pytest.mark.filterwarnings("error")  # no family is used beyond its proof


@pytest.mark.parametrize("seed", range(24))
def test_every_formulation_has_the_optimum_of_brute_force(random_shop, optimum, seed):
    shop = random_shop(seed)
    for name, cuts in [
        ("energy", ()),
        ("energy", [FAMILIES[seed % len(FAMILIES)]]),
        ("energy-tight", ()),
        ("energy-hull", ()),
        ("energy-hull", ["switch-off"]),
    ]:
        if (best := optimum(shop)) is None:
            with pytest.raises(InputError, match="too short for any schedule"):
                formulated = formulate(shop, name, cuts)
                formulated.schedule(solve(formulated.model))
            continue
        formulated = formulate(shop, name, cuts)
        solution = solve(formulated.model)
        assert solution.objective == pytest.approx(float(best), abs=1e-4)
        assert check(shop, formulated.schedule(solution)).total == best
        assert solve(formulated.model, relax=True).objective <= best + 1e-6


@pytest.mark.parametrize("seed", range(12))
def test_the_hull_of_one_part_has_no_gap(random_shop, optimum, seed):
    shop = random_shop(seed)
    machines = [replace(machine, standby_cost=0) for machine in shop.machines]
    alone = Shop(machines, shop.jobs[:1], horizon=9)
    model = HullModel(alone).model
    relaxed = solve(model, relax=True)
    assert relaxed.objective == pytest.approx(float(optimum(alone)))
    assert all(abs(relaxed[x] - round(relaxed[x])) < 1e-6 for x in model["start"].values())


def test_each_step_of_the_tightening_keeps_or_raises_the_bound():
    shop = generate_shop(8, machine_types=2, longest=8, horizon=20, seed=3)
    bounds = [
        solve(formulate(shop, *how).model, relax=True).objective for how in FORMULATIONS.values()
    ]
    assert all(weaker <= stronger + 1e-6 for weaker, stronger in pairwise(bounds))
    assert bounds[0] + 1 < bounds[2] < bounds[3] - 1 < bounds[5] - 2


def test_unknown_cuts_are_refused(shop):
    with pytest.raises(InputError, match="one of part-status, "):
        EnergyModel(shop, cuts=["clique"])


def test_cuts_that_would_fill_the_memory_are_refused():
    with pytest.raises(LimitError, match="shorter horizon"):
        EnergyModel(generate_shop(1, horizon=3200, seed=1), cuts=["one-operation"])
