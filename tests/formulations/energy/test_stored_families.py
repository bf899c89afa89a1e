"""If a test here fails, run `python -m papers.yan_bragin_luh.families`."""

import pytest

from formulations.claims.flexible_part import flexible_part
from formulations.energy import part_with_speeds, two_operations
from formulations.energy.models.stored_cuts import FAMILIES, stored
from papers.yan_bragin_luh import families as script
from papers.yan_bragin_luh.candidates import candidates


def essence(family):
    proof = family.proof
    return family.name, family.statement, proof.assumptions, proof.description, proof.groups


@pytest.mark.parametrize("cuts", FAMILIES)
def test_they_are_up_to_date_with_their_sources_and_models(cuts):
    names = [family.name for family in stored(cuts)]
    source = script.repaired().get(cuts) or [candidates()[cuts][name] for name in names]
    assert names
    assert list(map(essence, stored(cuts))) == list(map(essence, script.proved(cuts, source)))


@pytest.mark.parametrize(
    ("cuts", "model", "values"),
    [
        ("part-status", flexible_part, {"p": [((7, 3, 1),), ((5, 2), (4, 4))]}),
        ("beginning-time", flexible_part, {"p": [((7, 3, 1),), ((5, 2), (4, 4))]}),
        ("one-operation", part_with_speeds, {"p": [(7, 3, 1), (3, 8), (4,)], "a": [0, 2]}),
        ("two-operations", two_operations, {"p": [(5, 2), (3,)], "q": [(1, 4)]}),
    ],
)
def test_they_hold_at_every_point_of_other_small_models(cuts, model, values):
    for family in stored(cuts):
        assert family.check(model, T=[9, 13], **values).counterexample is None
