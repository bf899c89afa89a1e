from itertools import combinations, product

import numpy as np
import pytest

from formulations.claims.task_chains import JOB_CLIQUE
from formulations.claims.task_starts import VALID
from formulations.shop import Job, Machine, Shop
from formulations.time_indexed.bounds.relaxation import Relaxation
from formulations.time_indexed.cuts.cliques import Cliques
from formulations.time_indexed.cuts.halves import Halves
from formulations.time_indexed.cuts.separators import THESIS_RULES, Cutting
from formulations.time_indexed.models.printed import model_of, published
from tighten import Family, solve
from tighten.solving.cuts import Cuts
from tighten.solving.loop import Rules, cutting_planes
from tighten.solving.lp import LinearProgramme

CLIQUE = Family(VALID.partition(":")[2].strip())
HALVES = Family(
    "sum((((l == i) + (l == j) + (h == k and s <= a and a < s + p[l, h])"
    " + (h == k and s <= b and b < s + p[l, h]) + (h == m and s <= c and c < s + p[l, h])) // 2)"
    " * x[l, h, s] for l in range(n) for h in range(K) for s in range(T)) <= 2"
    " for i, j in combinations(range(n), 2) for k in range(K) for a, b in combinations(range(T), 2)"
    " for m in range(K) for c in range(T) if m != k or c > b"
)
FRACTIONAL = [2, 4, 6, 1]


@pytest.fixture
def crowded(flexible):
    return lambda seed, name="ti-make": published(flexible(seed, (2, 2, 2, 1), 5, 20), name)


def supports(cuts):
    return {tuple(row) for row in cuts.matrix.tolil().rows}


def bound(programme, cutting, lp=None):
    separators = cutting.separators(programme.windows)
    return cutting_planes(lp or Relaxation(programme), separators, cutting.rules)


@pytest.mark.parametrize("seed", FRACTIONAL)
def test_the_tuned_separators_agree_with_the_proved_family(crowded, seed):
    programme = crowded(seed)
    model, cliques = model_of(programme), Cliques(programme.windows)
    point = Relaxation(programme).solve().values
    generic = Cuts.of(model, CLIQUE.separate(model, dict(zip(model.columns, point))).values())  # noqa: B905
    assert supports(cliques.in_order(point, skip=0)) == supports(generic) != set()
    few = cliques.spread(point, skip=1000)
    assert supports(few) <= supports(generic)
    assert max(few.matrix @ point[:-1]) == pytest.approx(max(generic.matrix @ point))
    assert len(cliques.in_order(point, skip=0, most=1).upper) == 1


@pytest.mark.parametrize("name", ["ti-make", "ti-tard"])
@pytest.mark.parametrize("seed", FRACTIONAL[:2])
def test_the_loop_reaches_the_lp_with_the_whole_family(crowded, seed, name):
    programme = crowded(seed, name)
    model = model_of(programme)
    plain = bound(programme, Cutting(["clique"], Rules()), LinearProgramme(model))
    model.add("clique", CLIQUE.rows(model))
    expected = pytest.approx(solve(model, relax=True).objective)
    assert plain.bound == expected
    for rules in (Rules(), Rules(per_round=2, drop_after=1), Rules(max_cosine=0.6)):
        assert bound(programme, Cutting(["clique"], rules)).bound == expected
    thesis = bound(programme, Cutting(["clique"], THESIS_RULES, skip=1))
    assert thesis.initial_bound - 1e-6 <= thesis.bound <= plain.bound + 1e-6


@pytest.mark.parametrize("seed", [2, 4])
def test_separating_precedence_gives_the_stronger_model(crowded, seed):
    outcome = bound(crowded(seed, "ti-tard-prec"), Cutting(["precedence"], Rules()))
    strong = Relaxation(crowded(seed, "ti-tard")).solve().objective
    assert outcome.initial_bound < outcome.bound == pytest.approx(strong)


@pytest.mark.parametrize("seed", range(5))
def test_no_cut_of_any_family_cuts_off_a_schedule(flexible, schedules, seed):
    shop = flexible(seed, (3, 1, 1), longest=3, horizon=9)
    windows = published(shop, "ti-make").windows
    tasks = windows.tasks
    places = zip(windows.task, tasks.machine[windows.mode], windows.time, strict=True)
    column = {place: position for position, place in enumerate(places)}
    points = np.array([[column[t, *one[:2]] for t, one in enumerate(s)] for s in schedules(shop)])
    intervals = list(combinations(range(-1, 10), 2))
    modes = sorted(np.concatenate(tasks.rivals))
    cliques = Cliques(windows, lifted=True).cuts(
        np.array([(m, *i) for m, i in product(modes, intervals)]).T
    )
    keys = np.random.default_rng(seed).integers(0, [5, 5, 20, 20, 20], (200, 5))
    for cuts in (cliques, Halves(windows, across=True).cuts(keys)):
        left = cuts.matrix.toarray().astype(np.int8)[:, points].sum(axis=2)
        assert left.max() == cuts.upper[0]


def test_the_further_cuts_are_the_rows_of_their_statements(flexible):
    programme = published(flexible(2, (2, 1), longest=2, horizon=4), "ti-tard")
    model, windows = model_of(programme), programme.windows

    def stated(family):
        cuts = Cuts.of(model, family.rows(model).values())
        return {tuple(row) for row in cuts.matrix.toarray() if row.any()}

    def built(cuts):
        return {tuple(row) for row in cuts.matrix.toarray() if row.any()}

    modes = range(len(windows.first))
    keys = np.array([(m, *ab) for m, ab in product(modes, combinations(range(5), 2))]).T
    assert built(Cliques(windows, lifted=True).cuts(keys)) == stated(Family(JOB_CLIQUE))
    assert built(Halves(windows, across=True).cuts(half_keys(3, 5))) == stated(HALVES)


def half_keys(tasks, periods, machines=(1, 2)):
    places = combinations(range(2 * periods), 3)
    places = [three for three in places if len({one // periods for one in three}) in machines]
    return np.array([(*a, *b) for a, b in product(combinations(range(tasks), 2), places)])


@pytest.mark.parametrize("name", ["job-clique", "pair", "across"])
def test_each_further_family_cuts_deeper_than_the_whole_of_3_8(name):
    """The objective is the left side of a facet from that family."""
    route = [{"A": [2]}, {"A": [2]}] if name == "job-clique" else [{"A": [2], "B": [2]}]
    jobs = [Job("0", route), Job("1", [{"A": [2], "B": [3]}]), Job("2", [{"A": [3], "B": [2]}])]
    programme = published(Shop([Machine("A"), Machine("B")], jobs, 8), "ti-tard")
    model, windows = model_of(programme), programme.windows
    model.add("clique", CLIQUE.rows(model))
    lp, separate = LinearProgramme(model), Cutting([name]).separators(windows)[name]
    every = {
        "job-clique": lambda: Cuts.of(model, Family(JOB_CLIQUE).rows(model).values()),
        "pair": lambda: Halves(windows, False).cuts(half_keys(3, 9, [1])),
        "across": lambda: Halves(windows, True).cuts(half_keys(3, 9, [2])),
    }[name]()
    for row in np.random.default_rng(0).permutation(len(every.upper)):
        lp.set_cost(-every.matrix[[row]].toarray()[0])
        if -(answer := lp.solve()).objective > every.upper[row] + 0.01:
            found = separate(answer.values)
            assert max(found.matrix @ answer.values - found.upper) > 0.01
            return
    pytest.fail("(3.8) implies the whole family")


def test_the_lifted_family_is_proved(run):
    assert run("prove", "task-chains", "--model", "task-chains", "--time-limit", 600).exit_code == 0
