"""Valid inequalities of one machine, as families. `one_machine` is the model they are checked on.

A cut's reversed form reads time backwards from the makespan: tails take the place of release times.
"""

import re
import warnings
from dataclasses import replace

from formulations.claims import annotated, disjunctions
from formulations.disjunctive.models.one_machine import one_machine
from tighten import Families, Family, InputError
from tighten.plugin import located

_SETS = "for S in subsets(range(n), 1)"
_WORK = "sum(p[j] for j in S)"
_WEIGHTED = "sum(p[j] * t[j] for j in S) - sum(p[i] * p[j] for i, j in combinations(S, 2))"
_EARLIEST = "min(release[j] for j in S)"
_EPSILON = "sum(max(0, release[k] - release[j]) * y[j, k] for j in S if j != k)"

_FORWARD = {
    "basic": f"{_WEIGHTED} >= {_EARLIEST} * {_WORK} {_SETS}",
    "half": f"t[k] >= {_EARLIEST} + sum(p[j] * y[j, k] for j in S if j != k) {_SETS} for k in S",
    "epsilon": f"{_WEIGHTED} >= (release[k] - {_EPSILON}) * {_WORK} {_SETS} for k in S",
    "two_job": "(p[i] + release[i] - release[j]) * t[i] + (p[j] + release[j] - release[i]) * t[j] "
    ">= p[i] * p[j] + release[i] * p[j] + release[j] * p[i] for i, j in combinations(range(n), 2) "
    "if release[i] + p[i] > release[j] and release[j] + p[j] > release[i]",
}


def reversed_form(family: Family) -> Family:
    text = re.sub(r"\bt\[(\w)\]", r"(C - t[\1] - p[\1])", family.statement)
    text = re.sub(r"\by\[(\w), (\w)\]", r"y[\2, \1]", text)
    text = re.sub(r"release|tail", lambda word: "release" if word[0] == "tail" else "tail", text)
    return Family(text, f"reversed_{family.name}")


_CLASSICAL = [Family(text, name) for name, text in _FORWARD.items()]
# What `derive` finds for `one_machine`. It states the second for subsets of the other jobs; this is
# the member with all positive terms, which implies the rest. papers/cao checks that.
DERIVED = [
    Family(
        "t[j] >= release[j] + (release[i] + p[i] - release[j]) * y[i, j] "
        "for i, j in permutations(range(n), 2)",
        "predecessor",
    ),
    Family(
        "C >= t[j] + p[j] + tail[j] + sum(max(0, p[k] - max(0, tail[j] - tail[k])) * y[j, k] "
        "for k in range(n) if k != j) for j in range(n)",
        "successors",
    ),
]

# By the names that `--cuts` takes.
CUTS: dict[str, list[Family]] = {
    **{one.name.replace("_", "-"): [one] for one in [*_CLASSICAL, *map(reversed_form, _CLASSICAL)]},
    "triangle": [one for _, one in annotated(disjunctions.VALID) if "triangle" in one.name],
    "derived": [*DERIVED, *map(reversed_form, DERIVED)],
}

# As printed, the special job may lie outside the set. That is false for the half cut.
PRINTED = [
    Family(_FORWARD[name].removesuffix("S") + "range(n)", name) for name in ("half", "epsilon")
]


def own_families(path: str) -> list[Family]:
    """A user's families of `one_machine`, if a small machine does not refute them."""
    families = []
    for family in Families.load(path):
        with located(f"{path}: {family.name}"):
            if found := family.counterexample or family.check(one_machine).counterexample:
                raise InputError(f"it is not valid: {found}")
        if family.status != "proved":
            warnings.warn(f"{family.name} is not proved, and the bound rests on it", stacklevel=2)
        families.append(replace(family, name=f"own_{family.name}"))
    return families
