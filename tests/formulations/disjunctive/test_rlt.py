from dataclasses import replace
from math import gcd

import numpy as np
import pytest

import tighten
from formulations.claims import disjunctions
from formulations.disjunctive.bounds.lagrangian import Dual
from formulations.disjunctive.graph.job_shop import JobShop
from formulations.disjunctive.graph.windows import Strength, Windows
from formulations.disjunctive.methods.branching import WarmJlp
from formulations.disjunctive.methods.local import penalty_method, successive_lps
from formulations.disjunctive.models.continuous import FORMS
from formulations.disjunctive.models.jlp import jlp
from formulations.disjunctive.names import DUALS
from formulations.shop import Job, Machine, Shop, check
from papers.cao.conic import conic_bound
from papers.cao.duals import node
from tighten.families.storage import parse
from tighten.reformulation.rlt import rlt


def lp_bound(windows):
    return tighten.solve(jlp(windows).model, relax=True).objective


def form_of(row, g, h):
    """(a, b, c) in lowest terms, for a h + b g + c >= 0."""
    sign, side = (1, row.lower) if row.lower is not None else (-1, row.upper)
    form = [sign * int(x) for x in (row.terms.get(h, 0), row.terms.get(g, 0), -side)]
    return tuple(x // gcd(*form) for x in form)


def test_jlps_rows_are_the_generators_and_the_families(tiny):
    windows = Windows.of(JobShop(tiny(1, jobs=2, machines=3, odd=False)), 40)
    model, time = jlp(windows).model, windows.shop.duration.tolist()
    for (i, j), low, high in zip(windows.shop.pairs.tolist(), *windows.box(), strict=True):
        g, h = f"g[{i},{j}]", f"h[{i},{j}]"
        ours = {form_of(row, g, h) for row in model.rows.values() if h in row.terms}
        generated = set()
        # No g in the first range is allowed, so its product of bound factors is turned round.
        for sign, lower, upper in [(-1, -time[i], time[j]), (1, int(low), int(high))]:
            box = tighten.Model()
            box.continuous("g", lower=lower, upper=upper)
            rows = [form_of(row, "g", "g_times_g") for row in rlt(box).rows.values()]
            generated |= {tuple(sign * x for x in row) for row in rows if sign > 0 or row[0] < 0}
        data = {"p": windows.shop.duration, "release": windows.head, "latest": windows.latest}
        pair = tighten.Model(n=2, **{name: one[[i, j]].tolist() for name, one in data.items()})
        pair.continuous("g", [(0, 1)]), pair.continuous("h", [(0, 1)])
        proved = {
            form_of(family.rows(pair)[0, 1], "g[0,1]", "h[0,1]")
            for family in parse(disjunctions.VALID)[0]
            if "triangle" not in family.name
        }
        assert len(ours) == 4
        assert ours == generated == proved


def test_remark_2_puts_an_order_in_place_of_the_products():
    jobs = [Job("A", [{"X": [4]}, {"Y": [3]}]), Job("B", [{"X": [2]}], release=3)]
    windows = Windows.of(JobShop(Shop([Machine("X"), Machine("Y")], jobs, 9)), 9)
    model = jlp(windows.with_signs_settled()).model
    assert "h[0,2]" in jlp(windows).model.columns and "h[0,2]" not in model.columns
    assert model.columns["g[0,2]"].upper == -4


@pytest.mark.parametrize("seed", range(4))
def test_the_warm_lp_is_jlp_of_the_node(tiny, seed):
    shop = tiny(seed, jobs=5, machines=4, odd=False)
    root = Windows.of(JobShop(shop), node(shop, 0).horizon)
    warm, memory = WarmJlp(jlp(root).model), None
    for share in (0.7, 0.2, 0.5):
        box = replace(root, order=node(shop, share, seed).order)
        for windows in (box, box.tightened(Strength.PROPAGATION)):
            bound, _, memory = warm(windows, memory)
            assert bound == np.ceil(lp_bound(windows) - 1e-6)


@pytest.mark.parametrize("name", DUALS)
def test_each_dual_reaches_jlp_from_below(tiny, name):
    for seed in (1, 2):
        windows = node(tiny(seed, jobs=4, odd=False), 0.5, seed)
        bound = lp_bound(windows)
        assert bound >= windows.longest_path + 2
        assert 0.998 * bound <= Dual(name, windows).maximise(steps=1500).value <= bound + 1e-6


def test_jld2_has_the_value_of_its_conic_form(tiny):
    pytest.importorskip("cvxpy")
    conic = conic_bound(windows := node(tiny(1, jobs=4, odd=False), 0.5, 1))
    assert conic == pytest.approx(lp_bound(windows), abs=1e-6)
    for name in ("jld2", "jld2-square"):
        assert 0.998 * conic <= Dual(name, windows).maximise(steps=1500).value <= conic + 1e-6


@pytest.mark.parametrize("name", DUALS)
def test_no_multipliers_lift_a_dual_above_jlp(tiny, name):
    windows = node(tiny(3, jobs=4, odd=False), 0.5, 3)
    dual, rng, bound = Dual(name, windows), np.random.default_rng(0), lp_bound(windows)
    near = dual.maximise(steps=300).multipliers
    for scale in np.geomspace(1e-5, 1, 40):
        start = near + scale * rng.normal(size=len(near))
        assert dual.maximise(start, steps=0).value <= bound + 1e-6


@pytest.mark.parametrize("name", FORMS)
def test_a_continuous_form_holds_just_at_schedules(tiny, name):
    shop = tiny(2, jobs=3, machines=2, odd=False, longest=3)
    problem, rng, verdicts = JobShop(shop), np.random.default_rng(0), []
    form = FORMS[name](windows := Windows.of(problem, shop.horizon))
    for _ in range(30):
        starts = windows.head + rng.integers(0, 9, 3)[problem.job]
        try:
            verdicts.append(bool(check(shop, problem.schedule(starts))))
        except tighten.InputError:
            verdicts.append(False)
        assert (form.products(form.completed(starts)).min() > -1e-9) == verdicts[-1]
    assert set(verdicts) == {True, False}


@pytest.mark.parametrize("name", FORMS)
def test_a_local_solver_moves_from_overlaps_to_a_good_schedule(tiny, optimum, name):
    shop = tiny(6, odd=False)
    windows = Windows.of(problem := JobShop(shop), shop.horizon)
    form, solve = FORMS[name](windows), successive_lps if name == "rogers" else penalty_method
    start = form.completed(windows.head + problem.job / 2)
    point = solve(form, start, 5)
    before, after = (np.minimum(0, form.products(one)).sum() for one in (start, point))
    assert before < 20 * after <= 0
    assert point[len(problem)] <= 1.25 * optimum(shop)
