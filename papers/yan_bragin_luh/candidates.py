"""What `derive` finds for one operation with speeds, and for two consecutive operations.

Its search ends at a time limit, so its findings are kept in the folder `found`.
"""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from formulations.energy import part_with_speeds, two_operations
from polyhedra.runtime import write_text
from tighten import Families, Family, Model, derive
from tighten.language.walking import free_names

_FOUND = Path(__file__).with_name("found")
_SECONDS = 100
_SPEEDS = [(2, 1), (3, 2), (4, 2), (5, 3), (5, 2), (4, 3, 2), (6, 3, 2)]
_PAIRS = [
    *[((2, 1), (3, 2), 7), ((3, 2), (2, 1), 7), ((3, 1), (3, 2), 8), ((4, 2), (2, 1), 8)],
    *[((3, 2), (4, 2), 9), ((2,), (3,), 8), ((3,), (2,), 9), ((4, 3), (3, 1), 9)],
    *[((3,), (3,), 10), ((2,), (4,), 9), ((4,), (2,), 11), ((3,), (4, 3), 10)],
]
_ARRIVALS = [
    *[((2, 1), 7, 1), ((3, 2), 8, 2), ((4, 2), 9, 3), ((3,), 10, 4)],
    *[((2,), 9, 1), ((3, 1), 9, 4), ((4, 3), 10, 2), ((3, 2), 11, 5)],
]
SAMPLES: dict[str, tuple[Callable[..., Model], list[dict[str, Any]]]] = {
    "speeds": (part_with_speeds, [{"p": p, "T": T} for p in _SPEEDS for T in (7, 9, 10)]),
    "arrivals": (part_with_speeds, [{"p": p, "T": T, "a": a} for p, T, a in _ARRIVALS]),
    "pairs": (two_operations, [{"p": p, "q": q, "T": T} for p, q, T in _PAIRS]),
}


def derive_again(name: str) -> None:
    found = derive(*SAMPLES[name], time_limit=_SECONDS)
    write_text(_FOUND / f"{name}.txt", (f"{one.name}: {one.statement}\n" for one in found))


def candidates() -> dict[str, Families]:
    """By the name of their cuts. A family of just one of two operations suits every operation."""
    speeds, arrivals, two = (list(Families.load(_FOUND / f"{name}.txt")) for name in SAMPLES)
    alone = list(_of_one_operation(two))
    names = {family.name for family in alone}
    return {
        "one-operation": Families(map(_in_one_floor, [*speeds, *arrivals, *alone])),
        "two-operations": Families(family for family in two if family.name not in names),
    }


def _of_one_operation(families: list[Family]) -> Iterator[Family]:
    for family in families:
        names = set(free_names(family._tree))
        if names <= {"T", "p", "x", "delta", "b", "c"}:
            yield family
        elif names <= {"T", "q", "x_next", "delta_next", "b_next", "c_next"}:
            yield Family(re.sub(r"\bq\b", "p", family.statement.replace("_next", "")), family.name)


def _in_one_floor(family: Family) -> Family:
    """⌊n / m⌋ + 1 as ⌊(n + m) / m⌋, the form to which the prover applies Hermite's identity."""
    steps = r"\(\(([^()]+)\) // (min\(p\)) \+ 1\)"
    return Family(re.sub(steps, r"(\1 + \2) // \2", family.statement), family.name)
