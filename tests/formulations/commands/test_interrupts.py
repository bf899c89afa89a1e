import json
import signal
import time

import pytest

from formulations.commands import options, running
from formulations.disjunctive.bounds import relaxation
from formulations.disjunctive.bounds.relaxation import Relaxation
from formulations.energy import bounding, scheduling
from formulations.shop import Job, Machine, Shop
from formulations.time_indexed.bounds.shrinking import Shrinking
from formulations.time_indexed.methods import iterative
from tighten.plugin import until_stopped

ROUTES = [[("A", 3), ("B", 2)], [("A", 4), ("B", 1)], [("B", 2), ("A", 2)]]


@pytest.fixture
def path(saved):
    jobs = [Job(f"J{i}", [{m: [p]} for m, p in route]) for i, route in enumerate(ROUTES)]
    return saved(Shop([Machine("A"), Machine("B")], jobs, horizon=20))


@pytest.fixture
def seen(monkeypatch):
    """The time limits that the runs get."""
    limits = []

    def timed(solver, request, run=running._timed):
        limits.append(request.time_limit)
        return run(solver, request)

    monkeypatch.setattr(running, "_timed", timed)
    return limits


def press(*_):
    signal.raise_signal(signal.SIGINT)


def test_ctrl_c_ends_the_levels_though_the_solver_swallows_it(answer, path, monkeypatch):
    def solver(*_):
        with until_stopped():
            press()
        return 0

    monkeypatch.setattr(iterative, "branch_and_bound", solver)
    data = answer("schedule", path, "--formulation", "ti-tard-prec", "--method", "milp")
    assert data["status"] == "limit"


@pytest.mark.parametrize(
    ("owner", "step", "formulation", "added"),
    [(Shrinking, "run", "ti-make", "shrink-horizon"), (Relaxation, "tightened", "manne", "all")],
)
def test_ctrl_c_leaves_a_bound_but_ends_a_comparison(
    run, answer, path, monkeypatch, owner, step, formulation, added
):
    monkeypatch.setattr(owner, step, press)
    flags = ["--cuts", added] if added == "all" else [f"--{added}"]
    data = answer("bound", path, "--formulation", formulation, *flags)
    assert data["status"] == "limit" and 5 <= data["bound"] <= 9
    result = run(
        "compare", path, "--formulations", f"ti-make,{formulation}+{added},atsp1", "--json"
    )
    assert result.exit_code == 130
    assert [row["bound"] is None for row in json.loads(result.stdout)["rows"]] == [0, 0, 1]
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_no_trade_off_is_begun_after_ctrl_c(answer, monkeypatch, tmp_path):
    def stopped(*arguments, solve=scheduling.decompose, **given):
        found = solve(*arguments, **given)
        with until_stopped():
            press()
        return found

    monkeypatch.setattr(scheduling, "decompose", stopped)
    assert "trade_off" not in answer("schedule", "example1", "--trade-off", tmp_path / "t.svg")


@pytest.mark.skipif(not hasattr(signal, "SIGALRM"), reason="there are no alarms")
def test_the_time_limit_holds_while_a_model_is_built(run, monkeypatch):
    monkeypatch.setattr(bounding, "formulate", lambda *_: time.sleep(30))
    result = run("bound", "example1", "--time-limit", 0.05)
    assert result.exit_code == 3 and "the time limit of 0.05 s is up" in result.stderr


def test_the_time_limit_holds_while_a_shop_is_read(run, path, monkeypatch):
    monkeypatch.setattr(options, "read_shop", lambda *_, **__: time.sleep(30))
    assert run("schedule", path, "--time-limit", 0.05).exit_code == 3


def test_a_bound_is_kept_when_the_time_ends_amid_building_the_cuts(answer, path, monkeypatch):
    monkeypatch.setattr(relaxation, "separators", lambda _, cuts: time.sleep(30) if cuts else {})
    data = answer("bound", path, "--cuts", "all", "--horizon", 20, "--time-limit", 2)
    assert data["status"] == "limit" and 5 <= data["bound"] <= 9


@pytest.mark.parametrize(
    ("limit", "shares"), [([], [60, 60, 10]), (["--time-limit", 24], [8, 12, 10])]
)
def test_a_comparison_shares_a_limit_that_is_given(answer, path, seen, limit, shares):
    answer("compare", path, "--formulations", "manne,jlp", *limit)
    assert seen == pytest.approx(shares, abs=1.5)


def test_time_is_set_aside_for_pictures(answer, path, seen, tmp_path):
    answer("schedule", path, "--time-limit", 30, "--gantt", tmp_path / "chart.svg")
    assert seen == [29.5]
