"""The flags that packages may take. Each has one type and one default, whoever takes it."""

from typing import Any

import click

from tighten import InputError


def _fraction(_context: object, _option: object, gap: float | None) -> float | None:
    """A 1 is refused, since it is likely to mean 1%."""
    if gap is not None and not 0 <= gap < 1:
        raise InputError(f"--gap must be a fraction below 1, such as 0.01, not {gap:g}")
    return gap


_OFF, _ON = {"is_flag": True, "default": False}, {"is_flag": True, "default": True}
_FILE, _COUNT = {"metavar": "FILE"}, {"type": click.IntRange(min=0), "metavar": "N"}

# By command, the arguments of click.Option. A flag that is on by default comes with its --no-flag.
FLAGS: dict[str, dict[str, dict[str, Any]]] = {
    "bound": {
        **dict.fromkeys(["--all-triplets", "--thesis-rules"], _OFF),
        **dict.fromkeys(["--fixings", "--shaving"], _ON),
        **dict.fromkeys(["--families", "--export"], _FILE),
        **dict.fromkeys(["--skip", "--max-rounds", "--max-cuts"], _COUNT),
        "--max-cosine": {"type": click.FloatRange(0, 1), "metavar": "C"},
        "--best": {"type": click.FloatRange(0, 1e18), "metavar": "VALUE"},
        "--export-by": {"type": click.Choice(["tasks", "operations"]), "default": "tasks"},
    },
    "schedule": {
        **dict.fromkeys(["--all-triplets", "--published"], _OFF),
        "--improve": _ON,
        "--trade-off": _FILE,
        "--gap": {"type": float, "metavar": "FRACTION", "callback": _fraction},
        "--seed": {"type": click.IntRange(min=0), "default": 0},
        "--subproblems": {"type": click.Choice(["dp", "milp"]), "default": "dp"},
    },
}


def spelled(flag: str) -> str:
    is_on = any(flags.get(flag) is _ON for flags in FLAGS.values())
    return f"{flag}/--no{flag[1:]}" if is_on else flag
