import itertools
import random
from fractions import Fraction

import numpy as np
import pytest
from scipy.sparse import csr_array

from tighten import Family, Model, solve
from tighten.solving.cuts import Cuts, select
from tighten.solving.loop import Rules, cutting_planes
from tighten.solving.lp import LinearProgramme

TRIANGLES = Family("x[i] + x[j] + x[k] <= 1 for i, j, k in combinations(range(n), 3)")
ALL = Family("sum(x[i] for i in range(n)) <= 1")


def family_separator(family, model):
    def separate(values):
        point = dict(zip(model.columns, values.tolist(), strict=True))
        return Cuts.of(model, family.separate(model, point).values())

    return separate


def clique(n=7):
    model = Model(n=n)
    x = model.binary("x", range(n))
    model.add("edge", [x[i] + x[j] <= 1 for i, j in itertools.combinations(x, 2)])
    model.maximize(sum((10 + i) * x[i] for i in x))
    return model


def loop(family=TRIANGLES, **rules):
    model = clique()
    lp = LinearProgramme(model)
    return lp, cutting_planes(lp, {"cuts": family_separator(family, model)}, Rules(**rules))


def random_model(seed):
    draw, model = random.Random(seed), Model()
    x = model.continuous("x", range(6), lower=-1, upper=Fraction(7, 3))
    for _ in range(5):
        form = sum(Fraction(draw.randint(-9, 9), 7) * v for v in x.values())
        model.add("row", form <= draw.randint(0, 4) if draw.random() < 0.5 else form >= -1)
    aim = model.maximize if seed % 2 else model.minimize
    aim(sum(draw.randint(-5, 5) * v for v in x.values()) + 3)
    return model


@pytest.mark.parametrize(
    "rules",
    [{}, {"per_round": 2}, {"max_cosine": 0.5}, {"per_round": 1, "drop_after": 1}],
    ids=str,
)
def test_the_loop_ends_at_the_bound_of_the_whole_family(rules):
    whole = clique()
    whole.add("triangle", TRIANGLES.rows(whole))
    lp, outcome = loop(**rules)
    assert (outcome.reason, outcome.initial_bound) == ("no cuts", pytest.approx(45.5))
    assert outcome.bound == pytest.approx(solve(whole, relax=True).objective)
    assert lp.height == 21 + outcome.added["cuts"] - sum(one.dropped for one in outcome.rounds)


def test_slack_tangents_of_a_circle_are_dropped():
    model = Model()
    x = model.continuous("x", range(2), upper=9)
    model.maximize(3 * x[0] + 4 * x[1])
    lp = LinearProgramme(model)
    tangent = {"tangent": lambda x: Cuts(csr_array([x / np.hypot(*x)]), np.ones(1))}
    outcome = cutting_planes(lp, tangent, Rules(drop_after=1))
    assert outcome.bound == pytest.approx(5, abs=1e-4)
    assert lp.height <= 4 < outcome.added.total()


@pytest.mark.parametrize(
    ("rules", "reason", "added"),
    [
        ({"max_rounds": 2, "per_round": 3}, "round limit", 6),
        ({"max_cuts": 5, "per_round": 3}, "cut limit", 5),
        ({"target": 50}, "target", 0),
        ({"family": ALL}, "integral", 1),
        ({"family": Family("x[0] + x[1] >= 3")}, "infeasible", 1),
        ({"time_limit": 0}, "time limit", 0),
    ],
)
def test_stopping_rules(rules, reason, added):
    outcome = loop(**rules)[1]
    assert (outcome.reason, outcome.added.total()) == (reason, added)


def test_a_loop_that_leaves_the_bound_alone_stalls():
    model = Model()
    model.continuous("x")
    model.minimize(0)
    separators = {"push": lambda x: Cuts(csr_array([[-1]]), -x - 1)}
    outcome = cutting_planes(LinearProgramme(model), separators, Rules(patience=3))
    assert (outcome.reason, len(outcome.rounds)) == ("stalled", 4)


def test_selection_by_distance_and_angle():
    cuts = Cuts(csr_array([[0.0, 1], [10, 1], [1, 0], [1, 1]]), np.array([0.9, 5, 0, 2]))
    point = np.ones(2)
    assert select(cuts, point, None, False, 1).tolist() == [0, 1, 2]
    assert select(cuts, point, 2, True, 1).tolist() == [2, 1]
    assert select(cuts, point, None, True, 0.9).tolist() == [2, 0]


@pytest.mark.parametrize("method", ["simplex", "interior", "crossover"])
@pytest.mark.parametrize("seed", range(4))
def test_changes_agree_with_a_fresh_model(seed, method):
    model = random_model(seed)
    lp = LinearProgramme(model, method)
    lp.solve()
    lp.add_rows(csr_array([[1] * 6, [1, -1, 0, 0, 0, 0]]), upper=[-5, 0])
    lp.drop_rows([5])
    lp.set_bounds([3, 2], 0, [1, 0.5])
    x = model["x"]
    model.add("more", [x[0] <= x[1], x[2] >= 0, x[3] >= 0, x[3] <= 1, x[2] <= 0.5])
    answer = lp.solve()
    assert answer.objective == pytest.approx(solve(model).objective)
    assert lp.matrix.T @ answer.duals + answer.reduced_costs == pytest.approx(
        lp.problem.cost, abs=1e-6
    )


@pytest.mark.parametrize("seed", range(10))
def test_safe_bounds_hold_for_any_duals_and_are_sharp_for_good_ones(seed):
    lp = LinearProgramme(random_model(seed))
    answer, sign = lp.solve(), -1 if lp.problem.maximize else 1
    assert 0 < sign * (answer.objective - lp.safe_bound(answer.duals)) < 1e-9
    for noise in np.random.default_rng(seed).normal(size=(20, lp.height)):
        assert sign * lp.safe_bound(answer.duals + noise) <= sign * answer.objective
