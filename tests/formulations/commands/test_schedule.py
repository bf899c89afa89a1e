import pytest

from formulations.energy import example1
from formulations.offers import Scheduled
from formulations.shop import Entry, Schedule, check, write_shop


def test_the_answer_is_a_checked_schedule(answer):
    data = answer("schedule", "example1", "--method", "milp", "--formulation", "energy")
    schedule = Schedule(Entry(**entry) for entry in data["schedule"])
    assert data["objective"] == check(example1(), schedule).total == 22.25
    assert data["cost"] == {"tardiness": 10, "running": 12.25, "standby": 0}
    assert data["status"] == "optimal"
    assert 22.25 - 1e-5 <= data["bound"] <= 22.25


@pytest.mark.parametrize(("name", "cost"), [("fixed-speed", 90.5), ("urgent", 25)])
def test_the_variants_of_example1_have_names(answer, name, cost):
    assert answer("schedule", f"example1-{name}")["objective"] == cost


def test_a_file_is_scheduled_and_drawn(run, shop, tmp_path):
    write_shop(shop, tmp_path / "shop.txt")
    result = run("schedule", tmp_path / "shop.txt", "--gantt", tmp_path / "chart.png")
    assert result.exit_code == 0
    assert all(text in result.stdout for text in ("Lathe #1", "tardiness", "(optimal)"))
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")


def test_a_file_goes_before_a_built_in_name(answer, shop, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_shop(shop, "example1")
    assert {entry["job"] for entry in answer("schedule", "example1")["schedule"]} == {*"ABC"}


def test_the_horizon_can_be_replaced(answer):
    data = answer("schedule", "example1", "--horizon", 8)
    assert max(entry["end"] for entry in data["schedule"]) == 8


@pytest.fixture
def claiming(monkeypatch):
    """Makes the energy package answer with a given result."""

    def claim(*result):
        monkeypatch.setattr("formulations.energy.scheduling.schedule", lambda _: Scheduled(*result))

    return claim


def test_the_objective_of_a_stopped_search_is_the_checkers(
    answer, claiming, shop, schedule, tmp_path
):
    write_shop(shop, tmp_path / "shop.json")
    claiming(schedule, None, "limit")
    data = answer("schedule", tmp_path / "shop.json")
    assert (data["status"], data["bound"]) == ("limit", 0)
    assert data["objective"] == pytest.approx(float(check(shop, schedule).total))


def test_a_false_schedule_or_bound_is_never_shown(run, claiming, shop, schedule, tmp_path):
    write_shop(shop, tmp_path / "shop.json")
    for claim in [(Schedule(schedule.entries[1:]), 0, "optimal"), (schedule, 10**6, "optimal")]:
        claiming(*claim)
        result = run("schedule", tmp_path / "shop.json")
        assert not result.stdout and "a defect in tighten" in str(result.exception)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["example2"], 2, "there is no file example2, and the built-in shops are example1,"),
        (["example1", "--horizon", 7], 2, "the horizon of 7 is too short"),
        (["example1", "--gantt", "chart.doc"], 2, "must end in .png"),
        (["example1", "--time-limit", "nan"], 2, "positive number of seconds"),
        (["example1", "--method", "rlt-bb"], 2, "cannot model this shop"),
        (["example1", "--formulation", "jlp", "--method", "slr"], 2, "its methods are rlt-bb"),
    ],
)
def test_a_failure_has_its_status_and_its_message(run, arguments, status, message):
    result = run("schedule", *arguments, "--json")
    assert (result.exit_code, result.stdout) == (status, "")
    assert message in result.stderr


def test_another_objective_than_the_shops_is_pointed_out(run):
    assert "not the shop's cost" in run("schedule", "example1", "--method", "iterative").stderr
    assert "note" not in run("schedule", "example1").stderr
