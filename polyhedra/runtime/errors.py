"""The two ways in which work stops short, each with a message meant for the user."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """The input is wrong. The message names the cause and the place.

    Examples:
        >>> tighten.Model()["x"]
        Traceback (most recent call last):
        polyhedra.runtime.errors.InputError: the model has no variable x
    """


class LimitError(RuntimeError):
    """A limit stopped the work before any answer. The message names the limit.

    Examples:
        >>> polyhedra.Description.from_points([[0], [9]]).integer_points(max_points=5)
        Traceback (most recent call last):
        polyhedra.runtime.errors.LimitError: there are more than 5 points, the limit: ...
    """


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
