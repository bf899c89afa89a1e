from dataclasses import replace
from itertools import accumulate, permutations

import numpy as np
import pytest
from scipy.sparse import csr_array

import tighten
from formulations.shop import read_shop
from formulations.time_indexed import single_machine, time_indexed
from formulations.time_indexed.bounds.relaxation import Relaxation
from formulations.time_indexed.methods.milp import Cumulative
from formulations.time_indexed.models.printed import published
from formulations.time_indexed.models.runs import Runs, peaks
from tighten import InputError, Model, solve
from tighten.solving.lp import LinearProgramme

NAMES = ["ti-make", "ti-tard", "ti-make-prec", "ti-tard-prec"]


def as_printed(shop, name):
    """The thesis's (3.3) to (3.5), word for word."""
    H, model = shop.horizon, Model()
    tasks = [(job, i) for job in shop.jobs for i in range(len(job.operations))]
    p, window = {}, {}
    for t, (job, i) in enumerate(tasks):
        for k, machine in enumerate(shop.machines):
            if machine.name in job.operations[i]:
                p[t, k] = min(job.operations[i][machine.name])
        least = [min(map(min, operation.values())) for operation in job.operations]
        window[t] = range(job.release + sum(least[:i]), H - sum(least[i:]) + 1)
    x = model.binary("x", [(t, k, u) for t, k in p for u in window[t]])

    def total(task, weight):
        return sum(weight(u, u + p[t, k]) * x[t, k, u] for t, k, u in x if t == task)

    for k, machine in enumerate(shop.machines):
        for u in range(H + 1):
            busy = (x[t, m, s] for t, m, s in x if m == k and u - p[t, k] < s <= u)
            model.add("capacity", {(k, u): sum(busy) <= machine.count})
    top, cost = model.continuous("C_max") if "make" in name else None, 0
    for t, (job, i) in enumerate(tasks):
        model.add("start", {t: total(t, lambda *_: 1) == 1})
        end = total(t, lambda _, end: end)
        if i + 1 == len(job.operations) and top is not None:
            model.add("makespan", {t: end <= top})
        elif i + 1 == len(job.operations):
            due = H * 9 if job.due is None else job.due
            cost += end + job.weight * total(t, lambda _, end, due=due: max(end - due, 0))
        elif "prec" in name:
            model.add("mean_precedence", {t: end - total(t + 1, lambda start, _: start) <= 0})
        else:
            for u in window[t + 1]:
                begun = total(t + 1, lambda start, _, u=u: int(start <= u))
                ended = total(t, lambda _, end, u=u: int(end <= u))
                model.add("precedence", {(t, u): begun - ended <= 0})
    model.minimize(cost if top is None else top)
    return model


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("seed", range(2))
def test_the_rows_are_the_printed_ones(flexible, seed, name):
    shop = flexible(seed, horizon=14)
    ours, printed = time_indexed(shop, name), as_printed(shop, name)
    assert (dict(ours.columns), dict(ours.rows)) == (dict(printed.columns), dict(printed.rows))
    assert ours.objective == printed.objective


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("seed", range(8))
def test_generating_rows_and_columns_gives_the_printed_lp(flexible, seed, name):
    shop = flexible(seed, lengths=(2, 3, 2, 1, 2), longest=5, horizon=12 + seed)
    lp = Relaxation(published(shop, name))
    answer, expected = lp.solve(), solve(time_indexed(shop, name), relax=True)
    assert answer.status == expected.status
    if expected.status == "optimal":
        assert answer.objective == pytest.approx(expected.objective) == lp.bound
        assert lp.slacks(answer.values).min() > -1e-6


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("seed", range(4))
def test_cumulative_variables_give_the_printed_lp(flexible, seed, name):
    shop = flexible(seed, lengths=(2, 3, 2), longest=5, horizon=24)
    form = Cumulative(published(shop, name))
    printed = LinearProgramme(time_indexed(shop, name))
    answer, expected = LinearProgramme(form.problem()).solve(), printed.solve()
    assert answer.objective == pytest.approx(expected.objective)
    starts = form.starts(answer.values)
    assert min(printed.slacks(starts).min(), starts.min()) > -1e-6
    assert form.of(starts) == pytest.approx(answer.values)


def test_by_operations_only_the_names_differ_and_the_file_reads_back(flexible, tmp_path):
    shop = flexible(0, horizon=16)
    tighten.write(time_indexed(shop, by="operations"), tmp_path / "model.mps")
    model = tighten.read(tmp_path / "model.mps")
    assert {key[:2] for key in model["x"]} == {(i, j) for i in range(2) for j in range(3)}
    assert solve(model).objective == pytest.approx(solve(time_indexed(shop)).objective)


def test_one_machine_agrees_with_trying_every_order():
    best = min(sum(accumulate(order)) for order in permutations((4, 1, 3)))
    assert solve(single_machine((4, 1, 3), T=9)).objective == pytest.approx(best)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda shop: time_indexed(shop, "ti"), "one of ti-make"),
        (lambda shop: time_indexed(shop, by="jobs"), "tasks"),
        (lambda shop: time_indexed(replace(shop, horizon=1)), "horizon of 1 is too short"),
        (lambda _: single_machine((2, 0)), r"p\[1\]"),
    ],
)
def test_bad_arguments(flexible, build, message):
    with pytest.raises(InputError, match=message):
        build(flexible(0))


@pytest.mark.parametrize("seed", range(5))
def test_runs_agree_with_a_dense_matrix(seed):
    draw = np.random.default_rng(seed)
    dense, x, y = draw.integers(-1, 2, (6, 5)).repeat(2, 1), draw.random(10), draw.random(6)
    dense[seed] = 0
    runs = Runs.compressed(csr_array(dense))
    assert runs @ x == pytest.approx(dense @ x)
    assert runs.weighted_sum(y, 10) == pytest.approx(y @ dense)
    rows, columns = np.array([4, 0, 3]), np.array([1, 2, 3, 8])
    assert (runs[rows].on(columns).toarray() == dense[rows][:, columns]).all()
    assert (Runs.stacked([runs, runs]).expanded(10).toarray() == np.r_[dense, dense]).all()


def test_peaks():
    assert peaks(np.array([3.0, 1, 2, 2, 0, 0.1, 0, 4]), 0.5).tolist() == [0, 3, 7]


@pytest.mark.parametrize(
    ("name", "horizon", "printed"), [("sfjs10", 843, 456.955), ("mfjs03", 721, 416.616)]
)
def test_the_bounds_of_table_4_5(fattahi, name, horizon, printed):
    shop = replace(read_shop(fattahi(name)), horizon=horizon)
    assert round(Relaxation(published(shop, "ti-make")).solve().objective, 3) == printed
