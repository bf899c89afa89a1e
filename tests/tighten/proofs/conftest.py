import pytest

from tighten import Family
from tighten.language.descriptions.entries import read_description
from tighten.proofs import setting
from tighten.proofs.argument import Arguments
from tighten.proofs.smt import solver
from tighten.proofs.smt.formulas import Unproved
from tighten.proofs.smt.solver import Budget, Effort


@pytest.fixture(autouse=True)
def no_clock(monkeypatch):
    """Counted work ends each search, and so the machine's speed plays no part."""
    monkeypatch.setattr(solver, "_SECONDS", 3_000)
    monkeypatch.setattr(setting, "_OTHERS_SECONDS", 0)


@pytest.fixture
def follows():
    """Whether the rules alone give a statement. No sample is there to catch them out."""

    def run(statement, description, thorough=False, work=4e5):
        effort = Effort(thorough, Budget(work=work))
        try:
            return bool(
                Arguments(read_description(description)).steps(Family(statement)._tree, effort)
            )
        except Unproved:
            return False

    return run
