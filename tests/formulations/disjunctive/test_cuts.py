import numpy as np
import pytest

import tighten
from formulations.disjunctive import job_shop, one_machine
from formulations.disjunctive.bounds.relaxation import Relaxation
from formulations.disjunctive.cuts.inequalities import CUTS, PRINTED
from formulations.disjunctive.cuts.separation import separator
from formulations.disjunctive.graph.job_shop import JobShop
from formulations.disjunctive.graph.windows import Windows
from formulations.disjunctive.models.manne import manne
from formulations.disjunctive.names import MIXED_INTEGER, rows_for
from tighten import Family
from tighten.reformulation.comparison import contrast

MACHINES = [
    one_machine((3, 5, 4), (0, 2, 1), (2, 0, 3), 20),
    one_machine((1, 6, 2), (9, 0, 4), (0, 7, 1), 19),
    one_machine((2, 3, 1, 4), (1, 0, 3, 2), (3, 1, 0, 2), 15),
]
FAMILIES = {family.name: family for families in CUTS.values() for family in families}


def test_the_commands_know_every_cut():
    assert set(rows_for("manne")) == set(CUTS)


@pytest.mark.parametrize("name", [name for name in FAMILIES if "triangle" not in name])
def test_a_cut_is_valid_and_cuts_something_off(name):
    assert FAMILIES[name].check(MACHINES).status == "checked"
    model = one_machine((3, 5, 4), (1, 2, 1), (2, 1, 3), 20)
    strong = model.copy()
    strong.add("cut", FAMILIES[name].rows(model))
    assert contrast(strong, model).relation == "inside"


def test_the_special_job_must_belong_to_the_set_in_the_half_cut():
    statuses = {family.name: family.check(MACHINES).status for family in PRINTED}
    assert statuses == {"half": "refuted", "epsilon": "checked"}


@pytest.mark.parametrize("name", FAMILIES)
def test_a_separator_gives_rows_of_its_family_and_a_most_violated_one(tiny, name):
    draft = manne(Windows.of(JobShop(tiny(1, jobs=5, machines=2, odd=False)), 60))
    family, rng, compared = FAMILIES[name], np.random.default_rng(0), 0
    for part in draft.parts():
        matrix, lower, _ = part.rows(family, draft.width)
        rows = set(map(tuple, np.c_[matrix.toarray(), lower].tolist()))
        own, generic = (
            separator(one, [part], draft.width) for one in (family, Family(family.statement))
        )
        for _ in range(3):
            point = np.r_[12 * rng.random(10), 18, rng.random(draft.width - 11)]
            worst = max(0, (lower - matrix @ point).max())
            compared += worst > 0
            for cuts in (own(point), generic(point)):
                assert (cuts.matrix @ point - cuts.upper).max(initial=0) == pytest.approx(worst)
                assert set(map(tuple, -np.c_[cuts.matrix.toarray(), cuts.upper])) <= rows
    assert compared


@pytest.mark.parametrize("seed", range(10))
def test_no_strengthened_bound_passes_the_optimum(tiny, optimum, seed):
    shop = tiny(seed, jobs=4, machines=2, odd=False) if seed % 2 else tiny(seed)
    name, best = [*MIXED_INTEGER, "jlp"][seed % 6], optimum(shop)
    relaxation = Relaxation.of(name, ["all", "shaving"], {})
    windows = Windows.of(JobShop(shop), best + seed % 4)
    value = relaxation.value(relaxation.tightened(windows))
    assert Relaxation(name).value(windows).found - 1e-6 <= value.found <= best + 1e-6
    assert value.safe <= best


def test_many_operations_on_a_machine_are_separated_too(tiny):
    shop = tiny(2, jobs=12, machines=1, odd=False)
    load = sum(job.operations[0]["M0"][0] for job in shop.jobs)
    model = job_shop(shop, cuts=["epsilon", "reversed-epsilon"])
    assert tighten.solve(model, relax=True).objective == pytest.approx(load)


def test_bad_arguments_are_named(tiny):
    with pytest.raises(tighten.InputError, match="one length"):
        one_machine((1, 2), (0, 0), (0,))
    with pytest.raises(tighten.InputError, match="none of the formulations manne, jlp"):
        job_shop(tiny(0), "jld1")
    with pytest.raises(tighten.InputError, match="jlp has no cuts 'half'"):
        job_shop(tiny(0), "jlp", cuts=["half"])
