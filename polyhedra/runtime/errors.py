"""The two ways in which work stops short, each with a message meant for the user."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """The input is wrong. The message names the cause and the place."""


class LimitError(RuntimeError):
    """A limit stopped the work before any answer. The message names the limit."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put the place in front of the message of any InputError from the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from error
