import json

import pytest
from click.testing import CliRunner

from formulations.shop import Job, Machine, Shop
from formulations.time_indexed.bounding import gap_closed
from papers.leffler import __main__ as script
from papers.leffler import runs
from papers.leffler.facets import census, small_shops, verdicts
from papers.leffler.printed import PRINTED

TINY = "3 2\n2 2 0 4 1 6 1 1 5\n2 1 0 3 2 0 5 1 4\n2 1 1 4 1 0 6\n"


def invoke(folder, *options):
    places = [folder, "-o", folder, "--cache", folder / "cache.json", *options]
    return CliRunner().invoke(script.main, list(map(str, places)))


def test_in_the_middle_a_row_is_a_facet_just_if_its_task_is_alone_on_the_machine():
    kinds = {kind for seed in (1, 2, 6, 7, 9) for kind in verdicts(small_shops(seed)[-1])}
    assert {kind for kind in kinds if kind.startswith("middle")} == {
        "middle alone maximal facet",
        "middle not-alone not-maximal not-facet",
    }


def test_the_lifted_cliques_are_facets_where_a_job_returns():
    jobs = [Job("0", [{"A": [2]}, {"A": [2]}]), Job("1", [{"A": [3]}])]
    assert census(Shop([Machine("A")], jobs, 10))["job-clique"] > 0


@pytest.mark.parametrize(("name", "piogap"), [("sfjs10", 8.26), ("mfjs01", 1.87), ("mfjs09", 0.09)])
def test_piogap_is_the_printed_one(name, piogap):
    row = PRINTED[name]
    assert round(gap_closed(row.before, row.after, row.best), 2) == piogap


def test_the_page_is_computed_and_then_resumed_from_the_cache(tmp_path, monkeypatch):
    monkeypatch.setitem(PRINTED, "sfjs10", PRINTED["sfjs10"]._replace(horizon=24))
    (tmp_path / "sfjs10.txt").write_text(TINY)
    first = invoke(tmp_path, "--only", "sfjs10", "--shops", 0)
    assert first.exit_code == 0, first.output
    assert '"LB before" matches to three decimals on 0' in first.stdout
    assert (tmp_path / "README.md").read_text(encoding="utf-8") == first.stdout
    assert "<svg" in (tmp_path / "figure-4-2.svg").read_text(encoding="utf-8")
    monkeypatch.delattr(runs, "cutting_planes")
    assert invoke(tmp_path, "--only", "sfjs10", "--shops", 0).stdout == first.stdout


def test_a_missing_instance_and_a_foreign_cache_are_named(tmp_path):
    result = invoke(tmp_path)
    assert (result.exit_code, "sfjs09.txt" in result.output) == (2, True)
    (tmp_path / "cache.json").write_text(json.dumps({"version": 2, "runs": {}}))
    result = invoke(tmp_path)
    assert (result.exit_code, "is no cache" in result.output) == (2, True)
