import json
import random

import pytest
from click.testing import CliRunner

import tighten
from examples import gallery
from polyhedra.runtime import workers
from tighten import LimitError, Model, analyze
from tighten.cli import main
from tighten.model import join_name, split_name


def answer(*arguments):
    result = CliRunner().invoke(main, [*arguments, "--json"], catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def test_turn_on_and_turn_off_rows_are_two_groups_of_shifts():
    analysis = analyze(gallery.up_and_down(2, 2, 7))
    groups = [group for group in analysis.shifts if analysis.facets[group.facets[0]].new]
    assert [len(group.facets) for group in groups] == [5, 5]
    assert analysis.counts["new_facets"] == 10
    for group in groups:
        assert set(group.along) == {"u[*]", "v[*]"}
        first = analysis.facets[group.facets[0]].constraint
        for step, position in enumerate(group.facets):
            terms = ((*split_name(name), value) for name, value in first.terms.items())
            moved = {join_name(symbol, (t + step,)): value for symbol, (t,), value in terms}
            assert analysis.facets[position].constraint.terms == moved
    assert "and its shifts by 1 to 4 along u[*], v[*]" in str(analysis)


def test_the_classes_of_a_cube_without_a_corner():
    model = Model()
    x = model.binary("x", "abc")
    model.add("weak", 2 * sum(x.values()) <= 5)
    analysis = analyze(model)
    assert sorted((len(one.facets), one.new) for one in analysis.classes) == [
        (1, 1),
        (3, 0),
        (3, 0),
    ]
    assert "1 facet (1 new) like x[a] + x[b] + x[c] <= 2" in str(analysis)


def test_classes_in_json_only_when_asked_for():
    assert "classes" not in answer("analyze", "single-part")["counts"]
    data = answer("analyze", "single-part", "--classes", "--no-symmetry")
    assert data["counts"]["classes"] == 1
    assert (data["classes"][0]["size"], data["classes"][0]["new"]) == (6, 4)


def test_an_incomplete_analysis_has_true_facets():
    draw, model = random.Random(0), Model()
    x = model.binary("x", range(18))
    for _ in range(4):
        model.add("room", sum(draw.randint(10, 60) * x[i] for i in x) <= 150)
    for seconds in (0.5, 2, 8, 32):  # a busy machine may find no facet at first
        try:
            analysis = analyze(model, time_limit=seconds)
            break
        except LimitError:
            continue
    assert not analysis.complete
    assert "INCOMPLETE" in str(analysis)
    assert analysis.ideal is not True
    assert all(tighten.check(model, str(row.constraint)).facet for row in analysis.facets[-5:])
    with pytest.raises(LimitError, match="incomplete"):
        _ = analysis.hull


def test_a_sweep_on_processes_agrees_with_the_closed_form(monkeypatch):
    monkeypatch.setattr(workers, "SECONDS_ALONE", 0)
    data = answer("analyze", "single-part", "-p", "p=2..3", "-p", "T=7..9", "--threads", "2")
    assert len(data["models"]) == 6
    for one in data["models"]:
        assert one["counts"]["facets"] == one["parameters"]["T"] - one["parameters"]["p"] + 1


def test_a_model_that_is_too_large_does_not_end_a_sweep():
    data = answer("analyze", "single-part", "-p", "T=30,6", "--max-points", "10")
    assert ["stopped" in one for one in data["models"]] == [True, False]
