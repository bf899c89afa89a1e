"""Output is cut to what time allows, and the command says what it left out."""

import json
from itertools import combinations

import pytest
from click.testing import CliRunner

from polyhedra import Description, LimitError, Polyhedron, write
from polyhedra.decomposition import adjacency, partial
from tighten.analysis import hull
from tighten.cli import main
from tighten.cli.commands import analyze

PAIRS = list(combinations(range(5), 2))
CUTS = Polyhedron.from_points([(s >> i ^ s >> j) & 1 for i, j in PAIRS] for s in range(16))


def run(*words):
    result = CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


@pytest.mark.parametrize("ending", ["ine", "ieq"])
def test_an_incomplete_hull_is_written_as_far_as_time_allows(tmp_path, monkeypatch, ending):
    def stop(*_, **__):
        raise LimitError("the time is up")

    monkeypatch.setattr(adjacency.Decomposition, "_visit", stop)
    monkeypatch.setattr(partial, "_TRIAL_ROWS", 7)
    monkeypatch.setattr(partial, "time_left", lambda: 0)
    write(CUTS, tmp_path / "cuts.ext")
    out = tmp_path / f"out.{ending}"
    result = run("hull", tmp_path / "cuts.ext", "--decompose", "--json", "-o", out)
    missing = json.loads(result.stdout)["counts"]["facets"] - 7
    assert f"has 7 of the known rows: there was no time to write {missing} more" in result.stderr
    with pytest.warns(UserWarning, match="incomplete"):
        rows = set(map(tuple, Description.read(out).rows.tolist()))
    assert len(rows) == 7
    assert rows <= set(map(tuple, CUTS.facets.tolist()))


def test_a_hull_that_cannot_be_listed_in_time_is_still_written(tmp_path, monkeypatch):
    monkeypatch.setattr(hull, "_MOST_OF_A_PART", 2)
    monkeypatch.setattr(analyze, "time_left", lambda: analyze._SECONDS_SPARED)
    out, page = tmp_path / "out.ine", tmp_path / "page.html"
    result = run("analyze", "single-part", "--json", "-o", out, "--report", page)
    data = json.loads(result.stdout)
    assert (data["complete"], len(data["facets"]), data["counts"]["facets"]) == (False, 2, 2)
    assert "the hull has 6 facets, but the time ran out to list all" in result.stderr
    assert len(Description.read(out).rows) == 6
    assert "incomplete" in page.read_text(encoding="utf-8")
