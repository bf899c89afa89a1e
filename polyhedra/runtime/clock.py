"""The one clock. Loops and kernels call `check_time`; foreign.py is for code that cannot.

Ctrl-C is a KeyboardInterrupt, as ever. A block `until_stopped` takes it and stops the clocks, so
that every caller can hand over what it has. The outermost clock then raises it again, unless it
was made with `keep`.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Self, TypeVar

from polyhedra.runtime.errors import InputError, LimitError

Result = TypeVar("Result")

_OVERTIME = 0.8  # seconds to hand over a result, of the 2 by which a command may overrun
_current: ContextVar[Clock | None] = ContextVar("clock", default=None)


class Clock:
    """A deadline. Read `left`, or enter it, and work in the block raises LimitError at its end.

    Args:
        seconds: None for no limit of its own.
        within: A clock that it never outlasts; by default that of the enclosing block.
        keep: After Ctrl-C, return what the work has, instead of raising KeyboardInterrupt.

    Examples:
        >>> with Clock(10) as clock:
        ...     Clock(60).left <= 10 and not clock.interrupted
        True
    """

    def __init__(
        self, seconds: float | None = None, within: Clock | None = None, *, keep: bool = False
    ) -> None:
        if seconds is not None and not seconds >= 0:
            raise InputError(f"a time limit must be a number of seconds, at least 0, not {seconds}")
        outer = within or _current.get()
        self._chain: tuple[Clock, ...] = (*outer._chain, self) if outer else (self,)
        self._seconds, self._keep = math.inf if seconds is None else seconds, keep
        self._started = time.monotonic()
        self._end = self._started + self._seconds
        self._extension: Callable[[], float] | None = None
        self._interrupted = False

    @staticmethod
    def overtime() -> Clock:
        """A clock for handing over a result, which runs a little longer than the current one."""
        clock = Clock(time_left() + _OVERTIME)
        clock._chain = (clock,)
        return clock

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def left(self) -> float:
        return max(min(clock._end for clock in self._chain) - time.monotonic(), 0)

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C has stopped it."""
        return self._chain[0]._interrupted

    def share(self, fraction: float) -> Clock:
        """A clock within this one, for this `fraction` of what is left."""
        return Clock(fraction * self.left, self)

    def stop(self) -> None:
        """End the time now, also for other threads."""
        self._end = -math.inf

    def __enter__(self) -> Self:
        self._token = _current.set(self)
        return self

    def __exit__(self, *_: object) -> None:
        _current.reset(self._token)
        if self._interrupted and not self._keep:
            raise KeyboardInterrupt


class Stop:
    """What ended a block early, if anything did."""

    error: BaseException | None = None
    reason: str | None = None


def time_left() -> float:
    """The seconds that the enclosing Clock has left; infinite if there is none.

    Examples:
        >>> with Clock(10):
        ...     9 < time_left() <= 10
        True
    """
    return clock.left if (clock := _current.get()) else math.inf


def check_time() -> None:
    """Raise LimitError if the time of the enclosing Clock is up.

    Examples:
        >>> with Clock(10):
        ...     check_time()
    """
    for clock in current._chain if (current := _current.get()) else ():
        if time.monotonic() >= clock._end and (extension := clock._extension):
            clock._extension, clock._end = None, math.inf
            clock._end = extension() + time.monotonic()
        if clock._interrupted:
            raise KeyboardInterrupt
        if time.monotonic() >= clock._end:
            raise LimitError(f"the time limit of {clock._seconds:g} s is up")


@contextmanager
def until_stopped(*also: type[Exception]) -> Iterator[Stop]:
    """End the block quietly when the enclosing Clock runs out, or on Ctrl-C, which stops it.

    Args:
        *also: Further errors that end it, such as LimitError for limits of size.

    Examples:
        >>> with Clock(0), until_stopped() as stop:
        ...     check_time()
        >>> stop.reason
        'the time limit of 0 s is up'
    """
    stop = Stop()
    try:
        yield stop
    except Exception as error:
        if not isinstance(error, also) and (time_left() or not isinstance(error, LimitError)):
            raise
        stop.error, stop.reason = error, str(error)
    except KeyboardInterrupt as error:
        if not (clock := _current.get()):
            raise
        stop.error, stop.reason = error, "the work was interrupted"
        clock._chain[0]._interrupted = True
        clock._chain[0].stop()


def within(
    seconds: float, work: Callable[[], Result], extension: Callable[[], float] | None = None
) -> Result | None:
    """The result of the work, or None if it takes longer than this or meets another limit.

    When the time is first up, the work waits while `extension` says how many more seconds it gets.
    """
    try:
        with Clock(seconds) as clock:
            clock._extension = extension
            return work()
    except LimitError:
        check_time()  # an outer limit is not ours to catch
        return None
