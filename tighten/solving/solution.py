"""LPs and MILPs solved by HiGHS."""

import math
from dataclasses import dataclass, field

from polyhedra.runtime import Clock, InputError
from tighten.bridges.libraries import AnyModel, as_model
from tighten.model import as_linear
from tighten.solving.highs import Highs, Status
from tighten.solving.problem import Problem


@dataclass(frozen=True)
class Solution:
    """A solver's answer, in floating point and within its tolerances.

    `objective` and `values` belong to the best point found, if any; `bound` is the dual bound.
    """

    status: Status
    objective: float | None = None
    bound: float | None = None
    values: dict[str, float] = field(default_factory=dict, repr=False)

    def __getitem__(self, expression: object) -> float:
        """The value of a variable or of a linear expression."""
        if self.objective is None:
            raise InputError(f"there is no point to take values from: the status is {self.status}")
        linear = as_linear(expression)
        terms = (value * self.values[name] for name, value in linear.terms.items())
        return math.fsum([linear.constant, *terms])


def solve(model: AnyModel, *, relax: bool = False, time_limit: float | None = None) -> Solution:
    """Solve the model, or with `relax` its linear relaxation. The time limit is in seconds."""
    model, clock = as_model(model), Clock(time_limit)
    highs = Highs(Problem.of(model), not relax)
    if (status := highs.search(clock.left)) is None:
        feasibility = model.copy()
        feasibility.minimize(0)
        found = solve(feasibility, relax=relax, time_limit=clock.left).status
        return Solution("unbounded" if found == "optimal" else found)
    if status in ("infeasible", "unbounded"):
        return Solution(status)
    bound = highs.bound if math.isfinite(highs.bound) else None
    if (point := highs.point) is None:
        return Solution(status, bound=bound)
    return Solution(
        status, highs.objective, bound, dict(zip(model.columns, point.tolist(), strict=True))
    )
