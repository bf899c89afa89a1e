"""The two ways in which work stops short, each with a message meant for the user."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """The input is wrong. The message names the cause and the place."""


class LimitError(RuntimeError):
    """A limit stopped the work before any answer. The message names the limit."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put a place in front of the message of any InputError from the block.

    Args:
        place: Such as a file or a line.

    Examples:
        >>> try:
        ...     with located("line 3"):
        ...         raise InputError("no such machine")
        ... except InputError as error:
        ...     print(error)
        line 3: no such machine
    """
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from error
