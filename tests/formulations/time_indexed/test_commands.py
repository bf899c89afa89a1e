from dataclasses import replace
from itertools import accumulate

import pytest

import tighten
from formulations.shop import Job, Machine, Shop
from formulations.time_indexed import time_indexed
from formulations.time_indexed.bounding import gap_closed, relative_gap
from formulations.time_indexed.methods.plans import first_plan
from formulations.time_indexed.models.tasks import Tasks

FILE = "3 2\n2 2 1 4 2 6 1 2 5\n2 1 1 3 2 1 5 2 4\n2 1 2 4 1 1 6\n"


@pytest.fixture
def small(tmp_path):
    (tmp_path / "small.txt").write_text(FILE)
    return tmp_path / "small.txt"


def least(shop, schedules, name):
    lasts = list(accumulate(len(job.operations) for job in shop.jobs))

    def value(tasks):
        ends = [tasks[last - 1][2] for last in lasts]
        pairs = [
            (job, end) for job, end in zip(shop.jobs, ends, strict=True) if job.due is not None
        ]
        late = sum(job.weight * max(0, end - job.due) for job, end in pairs)
        return max(ends) if "make" in name else sum(ends) + late

    return min(map(value, schedules(shop)), default=None)


@pytest.mark.parametrize(
    "method", [["milp"], ["iterative"], ["iterative", "--no-improve"]], ids=str
)
@pytest.mark.parametrize("name", ["ti-make", "ti-tard", "ti-tard-prec"])
@pytest.mark.parametrize("seed", range(5))
def test_every_method_agrees_with_brute_force(
    flexible, schedules, saved, run, answer, seed, name, method
):
    shop = flexible(seed, (2, 2, 1), longest=4, horizon=8)
    command = ["schedule", saved(shop), "--formulation", name, "--method", *method]
    if (expected := least(shop, schedules, name)) is None:
        result = run(*command)
        assert (result.exit_code, "horizon of 8 is too short" in result.output) == (2, True)
        return
    found = answer(*command)
    assert found["status"] == "optimal"
    assert found["objective"] == pytest.approx(float(expected)) == found["bound"]


@pytest.mark.parametrize("seed", range(6))
def test_the_horizon_that_is_chosen_cuts_off_no_optimum(flexible, seed):
    shop = flexible(seed, longest=4)
    horizon = first_plan(Tasks.of(shop), "tardiness").useful_horizon("tardiness")
    long, short = (time_indexed(one, "ti-tard") for one in (shop, replace(shop, horizon=horizon)))
    assert tighten.solve(short).objective == pytest.approx(tighten.solve(long).objective)
    assert horizon < shop.horizon


def test_a_coarse_model_gives_no_bound(saved, answer):
    # At the first step of 12 each task is rounded up from 19 to 24.
    jobs = [Job(f"J{j}", [{"M": [19]}]) for j in range(10)]
    path = saved(Shop([Machine("M")], jobs, 400))
    found = answer("schedule", path, "--method", "iterative", "--no-improve")
    assert (found["objective"], found["bound"]) == (190, 190)


def test_a_fine_unit_of_time_changes_only_the_scale(saved, answer):
    """Its MILP is large enough to be solved in cumulative variables."""
    jobs = [Job(f"J{j}", [{"M": [40 * p]}], due=40, weight=j) for j, p in enumerate((2, 3, 1))]
    path = saved(Shop([Machine("M")], jobs, 400))
    found = answer("schedule", path, "--method", "milp", "--formulation", "ti-tard")
    assert (found["objective"], found["status"]) == (40 + 160 + 240 + 120, "optimal")


def test_times_too_long_for_any_lp_still_give_an_exact_optimum(saved, answer):
    jobs = [Job(f"J{j}", [{"M": [10**9 + j]}, {"N": [10**9 - j]}]) for j in range(3)]
    path = saved(Shop([Machine("M"), Machine("N")], jobs, 10**10))
    found = answer("schedule", path, "--method", "iterative")
    assert found["objective"] == found["bound"] == 4 * 10**9 + 1


def test_bounds_from_the_lp_to_the_optimum(small, answer, tmp_path):
    best = answer("schedule", small)["objective"]
    command = ["bound", small, "--formulation", "ti-make", "--horizon", 24]
    cut = answer(*command, "--cuts", "clique", "--best", best, "--export", tmp_path / "out.lp")
    printed = tighten.read(tmp_path / "out.lp")
    assert cut["initial_bound"] == pytest.approx(tighten.solve(printed, relax=True).objective)
    assert (
        cut["initial_bound"]
        < cut["bound"]
        < best
        == pytest.approx(tighten.solve(printed).objective)
    )
    assert cut["mipgap"] == pytest.approx(100 - 100 * cut["bound"] / best)
    assert cut["size"]["rows"] == len(printed.rows)
    shrunk = answer(*command, "--shrink-horizon")
    assert (shrunk["initial_bound"], shrunk["bound"]) == (pytest.approx(cut["initial_bound"]), best)
    limited = answer(*command, "--cuts", "clique", "--thesis-rules", "--skip", 0, "--max-cuts", 1)
    assert limited["stopped_by"] == "cut limit"


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["bound", "--horizon", 5], 2, "even on its own"),
        (["bound", "--horizon", 11], 2, "LP relaxation is infeasible"),
        (["bound", "--horizon", 10**9], 3, "the limit"),
        (["bound", "--best", 3], 2, "below the bound"),
        (["bound", "--cuts", "precedence"], 2, "has no cuts"),
        (["schedule", "--gap", "nan"], 2, "a fraction below 1"),
        (["schedule", "--horizon", 5], 2, "too short"),
    ],
)
def test_bad_requests(small, run, arguments, status, message):
    result = run(arguments[0], small, "--formulation", "ti-make", *arguments[1:])
    assert result.exit_code == status
    assert message in result.output


def test_mfjs01(fattahi, answer):
    command = ["bound", fattahi("mfjs01"), "--formulation", "ti-make", "--horizon", 763]
    assert round(answer(*command, "--cuts", "clique")["bound"], 3) == 411.922
    assert answer(*command, "--shrink-horizon", "--no-shaving")["bound"] == 463
    assert answer(*command, "--shrink-horizon")["bound"] == 468


def test_the_gaps_of_the_thesis():
    assert gap_closed(456.955, 461.832, 516) == pytest.approx(8.26, abs=0.005)
    assert relative_gap(461.832, 516) == pytest.approx(10.50, abs=0.005)
    assert gap_closed(210, 210, 210) is None
