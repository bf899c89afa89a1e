"""Progress shows on a terminal, and late in a pipe. No test here depends on a run's speed."""

import io
import re
import sys
import threading

import pytest

from polyhedra.runtime import doing
from tighten.cli import main, progress
from tighten.cli.output import note
from tighten.discovery.rounds import Rounds


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self._changed = threading.Condition()

    def isatty(self):
        return True

    def write(self, text):
        with self._changed:
            self._changed.notify_all()
            return super().write(text)

    def wait_for(self, words):
        with self._changed:
            assert self._changed.wait_for(lambda: words in self.getvalue(), timeout=120)

    def screen(self):
        """The lines as they stand once carriage returns have done their work."""
        for line in self.getvalue().split("\n"):
            shown = ""
            for part in line.split("\r"):
                shown = part + shown[len(part) :]
            yield shown.rstrip()


@pytest.fixture(autouse=True)
def hurry(monkeypatch):
    monkeypatch.setattr(progress, "_PAUSES_ON_A_TERMINAL", (0, 0.01))


def test_steps_share_a_line_and_leave_only_the_messages(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with progress.progress_shown():
        terminal.wait_for(" s  working")
        doing("a long inner step")
        terminal.wait_for(" s  a long inner step")
        note("done")
    assert list(terminal.screen()) == ["done", ""]


def test_derive_says_what_it_is_trying(monkeypatch):
    def fit(*_):
        terminal.wait_for(" s  trying ")
        raise KeyboardInterrupt

    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr(Rounds, "_fit", fit)
    monkeypatch.setattr("tighten.discovery.discovery.probes", lambda *_: [])
    with pytest.raises(SystemExit):
        main(["derive", "single-part", "-p", "p=2,3", "-p", "T=6", "--time-limit", "999"])
    assert re.search(r"\d+ s  trying delta_\w+; candidates: 0", terminal.getvalue())
    assert list(terminal.screen()) == ["interrupted", ""]


@pytest.mark.parametrize(
    "command", ["analyze single-part", "compare example1 --formulation energy"]
)
def test_a_pipe_gets_nothing_from_a_short_run(run, command, monkeypatch):
    monkeypatch.setattr(progress, "_PAUSES_IN_A_PIPE", (600, 600))
    result = run(*command.split())
    assert (result.exit_code, result.stderr) == (0, "")


def test_a_pipe_gets_whole_lines_from_a_long_run(monkeypatch):
    monkeypatch.setattr(progress, "_PAUSES_IN_A_PIPE", (0, 0.01))
    monkeypatch.setattr(Terminal, "isatty", lambda _: False)
    monkeypatch.setattr(sys, "stderr", pipe := Terminal())
    with progress.progress_shown():
        doing("counting")
        pipe.wait_for(" s  counting\n")
    assert "\r" not in pipe.getvalue()
