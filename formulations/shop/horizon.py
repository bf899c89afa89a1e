"""The one way in which all models say that a horizon leaves no schedule."""

from polyhedra.runtime import InputError


def too_short(
    horizon: int, cause: str = "the machines cannot do all the jobs in that time"
) -> InputError:
    return InputError(f"the horizon of {horizon} is too short for any schedule: {cause}")
