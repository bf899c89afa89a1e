import pytest

import tighten
from formulations.disjunctive.methods import heuristics
from formulations.disjunctive.names import DUALS, MIXED_INTEGER, NONCONVEX
from formulations.shop import Job, Machine, Shop

EXACT = [
    ("--method", "rlt-bb"),
    ("--method", "rlt-bb", "--cuts", "propagation,all"),
    ("--method", "rlt-bb", "--published"),
    *(("--formulation", name, "--published") for name in DUALS),
    *(("--method", "milp", "--formulation", name) for name in MIXED_INTEGER),
    ("--method", "milp", "--cuts", "all,shaving"),
]


@pytest.fixture
def no_heuristics(monkeypatch):
    """They find the optima of tiny shops, which would leave nothing to the exact methods."""
    monkeypatch.setattr(heuristics, "start", lambda *_: None)
    monkeypatch.setattr(heuristics, "improve", lambda *_: None)


@pytest.mark.parametrize("way", EXACT, ids=" ".join)
def test_an_exact_method_agrees_with_brute_force(answer, saved, tiny, optimum, no_heuristics, way):
    improved = 0
    for seed in range(5):
        shop = tiny(seed + 10, odd=seed > 1)
        data = answer("schedule", saved(shop), *way)
        assert data["objective"] == data["bound"] == optimum(shop)
        improved += data["first_makespan"] > data["objective"]
    assert improved


@pytest.mark.parametrize("way", [EXACT[0], EXACT[1], ("--formulation", "jld2"), EXACT[6]], ids=str)
def test_ft06(answer, reference_data, no_heuristics, way):
    data = answer("schedule", reference_data / "jsplib" / "ft06", *way)
    assert (data["objective"], data["status"]) == (55, "optimal")


@pytest.mark.parametrize(("number", "best"), [*enumerate([666, 655, 597, 590, 593], 1)])
def test_the_first_of_lawrences_shops(answer, reference_data, number, best):
    data = answer("schedule", reference_data / "jsplib" / f"la0{number}")
    assert (data["method"], data["objective"], data["bound"]) == ("rlt-bb", best, best)


def test_long_times_do_not_mislead_the_search(answer, saved, tiny, optimum, no_heuristics):
    for seed in range(3):
        shop = tiny(seed, odd=False, longest=10**7)
        data = answer("schedule", saved(shop), "--published")
        assert data["objective"] == data["bound"] == optimum(shop)


def test_a_gap_ends_the_search_sooner(answer, saved, tiny, no_heuristics):
    path = saved(tiny(5, jobs=4, machines=4, odd=False))
    exact, near = (answer("schedule", path, "--published", "--gap", gap) for gap in (0, 0.2))
    assert near["nodes"] < exact["nodes"]
    assert 0.8 * near["objective"] <= near["bound"] <= exact["objective"]


@pytest.mark.parametrize("way", [*NONCONVEX, "shifting-bottleneck"])
def test_a_heuristic_gives_a_schedule_and_a_bound(answer, saved, tiny, optimum, way):
    shop = tiny(10, odd=False)
    data = answer("schedule", saved(shop), "--formulation" if way in NONCONVEX else "--method", way)
    assert data["bound"] <= optimum(shop) <= data["objective"] <= 1.25 * optimum(shop)


@pytest.mark.parametrize("way", [EXACT[0], EXACT[2], EXACT[6]], ids=str)
def test_the_horizon_is_kept_or_found_too_short(
    run, answer, saved, tiny, optimum, no_heuristics, way
):
    best = optimum(shop := tiny(10, odd=False))
    assert answer("schedule", saved(shop), "--horizon", best, *way)["objective"] == best
    short = run("schedule", saved(shop), "--horizon", best - 1, *way)
    assert short.exit_code == 2 and f"horizon of {best - 1} is too short" in short.stderr


@pytest.mark.parametrize("times", [[0, 0], [3, 0]])
def test_shops_with_nothing_to_sequence(answer, saved, times):
    path = saved(Shop([Machine("M")], [Job("A", [{"M": [time]} for time in times])], 9))
    for way in [*EXACT, *(("--formulation", name) for name in NONCONVEX)]:
        assert answer("schedule", path, *way)["objective"] == sum(times)
    for name in ["manne", "jlp", "jld2", "atsp3"]:
        assert answer("bound", path, "--formulation", name, "--shrink-horizon")["bound"] == sum(
            times
        )


def test_a_stopped_search_keeps_its_schedule(answer, saved, tiny, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    path = saved(tiny(1, jobs=6, machines=6, odd=False))
    assert answer("schedule", path, "--time-limit", 1e-9)["status"] == "limit"
    monkeypatch.setattr(heuristics, "improve", interrupt)
    assert answer("schedule", path)["status"] == "limit"


def test_cuts_and_deadlines_raise_the_bound_in_turn(answer, saved, tiny):
    path = saved(tiny(7, jobs=5, machines=4, odd=False, longest=30))
    cut = answer("bound", path, "--cuts", "all")
    by_lp = answer("bound", path, "--cuts", "all", "--shrink-horizon", "--no-shaving")
    shaved = answer("bound", path, "--shrink-horizon")
    assert cut["initial_bound"] < cut["bound"] < by_lp["bound"] <= shaved["bound"]
    assert shaved["bound"] <= answer("schedule", path)["objective"]
    assert list(by_lp["gains"]) == ["lp"]


def test_the_exported_model_has_the_bound(answer, saved, tiny, tmp_path):
    path = saved(tiny(1, jobs=4, odd=False))
    data = answer("bound", path, "--cuts", "basic,half", "--export", tmp_path / "model.lp")
    model = tighten.read(tmp_path / "model.lp")
    assert tighten.solve(model, relax=True).objective == pytest.approx(data["bound"])
    assert data["bound"] > data["initial_bound"] and len(model.rows) == data["size"]["rows"]


def test_a_users_families_are_checked_and_separated(run, answer, saved, tiny, tmp_path):
    path, own = saved(tiny(1, jobs=5, machines=2, odd=False)), tmp_path / "own.txt"
    row = "C >= t[j] + p[j] + sum(p[k] * y[j, k] for k in range(n)) + {} for j in range(n)"
    own.write_text(row.format(0))
    data = answer("bound", path, "--families", own)
    assert data["bound"] > data["initial_bound"]
    own.write_text(row.format(1))
    refused = run("bound", path, "--families", own)
    assert refused.exit_code == 2 and "it is not valid" in refused.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["bound", "--formulation", "rogers"], "not convex"),
        (["bound", "--horizon", 3], "the horizon of 3 is too short"),
        (["bound", "--horizon", 10**20], "at most 1,000,000,000"),
        (["bound", "--formulation", "jlp", "--cuts", "triangle"], "has no cuts 'triangle'"),
        (["bound", "--formulation", "manne", "--all-triplets"], "--all-triplets is not an option"),
        (["schedule", "--gap", "nan"], "--gap must be a fraction"),
    ],
)
def test_bad_requests_are_named(run, saved, tiny, arguments, message):
    result = run(*arguments, saved(tiny(0, odd=False)))
    assert result.exit_code == 2 and message in result.stderr


@pytest.mark.parametrize(
    ("machine", "step", "message"),
    [
        (Machine("M", count=2), {"M": [1]}, "M stands for 2 parallel machines"),
        (Machine("M", running_cost=[0, 0]), {"M": [2, 1]}, "M has 2 speeds"),
        (Machine("M"), {"M": [1], "N": [1]}, "operation 0 of A has alternative machines"),
        (Machine("M"), {"M": [10**10]}, "choose a coarser unit"),
    ],
)
def test_what_cannot_be_modelled_is_refused_by_name(run, saved, machine, step, message):
    path = saved(Shop([machine, Machine("N")], [Job("A", [step])], 9))
    result = run("bound", path, "--formulation", "atsp2")
    assert result.exit_code == 2
    assert "atsp2 cannot model this shop" in result.stderr and message in result.stderr
