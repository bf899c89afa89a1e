import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from formulations.disjunctive import job_shop, one_machine
from formulations.disjunctive.cuts.inequalities import CUTS
from papers.cao import __main__ as script
from papers.cao import deriving, dominance, facets
from tighten import Family


def test_a_section_is_renewed_and_the_others_stay(tmp_path, monkeypatch):
    monkeypatch.setattr(facets, "MACHINES", facets.MACHINES[:1])
    (tmp_path / "README.md").write_text("# Old\n\n## The cuts\n\nKept.\n")
    result = CliRunner().invoke(script.main, ["-o", str(tmp_path), "--only", "facets"])
    page = (tmp_path / "README.md").read_text()
    assert result.exit_code == 0 and "## The cuts\n\nKept.\n\n## Validity" in page
    assert "| (15a) | equation |" in page and "special job | **false** |" in page


def test_missing_instances_are_named(tmp_path):
    arguments = ["-o", str(tmp_path), "--only", "cuts", "--instances", str(tmp_path)]
    result = CliRunner().invoke(script.main, arguments)
    assert result.exit_code == 2 and "ft06" in result.output


def test_the_committed_page_has_every_section():
    page = Path(script.__file__).with_name("README.md").read_text(encoding="utf-8")
    assert re.findall("^## (.*)", page, re.M) == [title for title, _ in script.SECTIONS.values()]


def test_jlp_is_mannes_lp_and_the_tour_is_tighter():
    shop = dominance.small_shop(*dominance.SHOPS["P"])
    images = {name: dominance.on_times(job_shop(shop, name)) for name in ("manne", "jlp", "atsp1")}
    assert set(dict(dominance.witnesses(images))) == {("manne", "atsp1"), ("jlp", "atsp1")}


def test_the_derived_row_for_the_makespan_is_a_facet():
    model = one_machine(*facets.MACHINES[2])
    assert "| 4 of 4 |" in facets.facet_table({"row": CUTS["derived"][1]}, [model])


@pytest.mark.parametrize(
    ("family", "implied"), [(Family("t[0] >= 3 * y[1, 0]"), True), (*CUTS["half"], False)]
)
def test_what_the_derived_cuts_imply(family, implied):
    assert deriving.is_implied(family) == implied
