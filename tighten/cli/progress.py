"""How a long run is doing: one line on a terminal, and a line now and then in a pipe."""

import shutil
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from polyhedra.runtime import Clock, doing, progress

_PAUSES_ON_A_TERMINAL, _PAUSES_IN_A_PIPE = (0.5, 0.2), (8.0, 20.0)  # the first, and the others

_lock = threading.Lock()
_width = 0  # of what stands on the screen


@contextmanager
def progress_shown() -> Iterator[None]:
    """Shows the seconds since the block began, and what the work says that it is `doing`."""
    doing("working")
    painter = threading.Thread(target=_paint, args=[ended := threading.Event()])
    painter.start()
    try:
        yield
    finally:
        ended.set()
        painter.join()


@contextmanager
def line_erased() -> Iterator[None]:
    """For a block that prints."""
    with _lock:
        _draw("")
        yield


def _paint(ended: threading.Event) -> None:
    clock, is_terminal = Clock(), sys.stderr.isatty()
    pause, later = _PAUSES_ON_A_TERMINAL if is_terminal else _PAUSES_IN_A_PIPE
    while not ended.wait(pause):
        line, pause = f"{clock.elapsed:.0f} s  {progress.latest}", later
        with _lock:
            _draw(line) if is_terminal else print(line, file=sys.stderr, flush=True)
    with _lock:
        _draw("")


def _draw(line: str) -> None:
    global _width
    line = line[: shutil.get_terminal_size().columns - 1]
    if line or _width:
        print(f"{line:{_width}}", end="\r", file=sys.stderr, flush=True)
    _width = len(line)
