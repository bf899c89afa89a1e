import random
import signal
import threading

import pytest

from polyhedra.runtime import Clock
from tighten import Model, solve
from tighten.solving.highs import Highs, search
from tighten.solving.problem import Problem


@pytest.fixture
def market_split():
    """Far too hard for HiGHS to finish."""
    model, draw = Model(), random.Random(0)
    x = model.binary("x", range(60)).values()
    for row in range(7):
        weights = [draw.randrange(100) for _ in x]
        total = sum(weight * one for weight, one in zip(weights, x, strict=True))
        model.add(f"half{row}", total == sum(weights) // 2)
    return model


@pytest.fixture(autouse=True)
def ctrl_c_while_solving(monkeypatch):
    def pressed(self, work=Highs._work):
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        work(self)

    monkeypatch.setattr(Highs, "_work", pressed)


def test_ctrl_c_reaches_the_caller_of_solve(market_split, capsys):
    with pytest.raises(KeyboardInterrupt):
        solve(market_split)
    assert not capsys.readouterr().out


def test_ctrl_c_ends_a_search_with_what_it_has(market_split):
    with Clock(keep=True) as clock:
        assert not search(Problem.of(market_split), [].append).complete
    assert clock.interrupted and not clock.left


def test_ctrl_c_is_passed_on_by_a_clock_that_keeps_nothing(market_split):
    with pytest.raises(KeyboardInterrupt), Clock():
        search(Problem.of(market_split), [].append)
