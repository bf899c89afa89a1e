"""The full model (1) to (13) of a shop, and the way back from its solutions to schedules."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from formulations.energy.models import constraints
from formulations.energy.models.fitness import refuse_empty, refuse_unfit
from formulations.energy.models.operation import refuse_huge
from formulations.energy.models.stored_cuts import single_parts, tightened
from formulations.energy.models.variables import Variables
from formulations.shop import Schedule, Shop
from formulations.shop.schedule import named
from tighten import InputError, Model, Solution, Variable

_TOLERANCE = 1e-4


class EnergyModel:
    """Yan, Bragin and Luh's MILP (1) to (13), which is in `model`.

    Args:
        shop: The shop.
        cuts: Any of "part-status", "beginning-time", "one-operation" and "two-operations".

    Examples:
        >>> from formulations.energy import example1
        >>> from tighten import solve
        >>> round(solve(EnergyModel(example1()).model).objective, 2)
        22.25
    """

    def __init__(self, shop: Shop, *, cuts: Iterable[str] = ()) -> None:
        assignments = sum(len(operation) for job in shop.jobs for operation in job.operations)
        refuse_huge(assignments * shop.horizon)
        refuse_unfit(shop)
        self.shop = shop
        self.model = Model("energy", T=shop.horizon)
        self._variables = Variables(self.model, shop)
        for group in constraints.GROUPS:
            for index, row in group(self._variables):
                self.model.add(group.__name__, {index: row})
        self.model.minimize(constraints.cost(self._variables))
        self.model = tightened(self.model, self._variables, cuts)

    def schedule(self, solution: Solution) -> Schedule:
        """The schedule in a `solution` of `model`, or of a copy of it with more rows."""
        refuse_empty(self.shop, solution)
        v, value = self._variables, partial(_integer, solution)
        taken = (index for index, chosen in v.x.items() if value(chosen))
        rows = [(i, m, j, s, value(v.b[i, j]), value(v.c[i, j]) + 1) for i, j, m, s in taken]
        return named(self.shop, ([number - 1 for number in row] for row in rows))  # from 0

    def _slots(self) -> dict[str, tuple[int, int]]:
        """The variables that take up a slot, each with its machine type and slot from 0."""
        return {delta.name: (m - 1, t - 1) for (_, _, m, t), delta in self._variables.delta.items()}

    def bindings(self) -> dict[tuple[int, int], dict[str, Any]]:
        """What the symbols of `single_part` mean for each operation that has only one duration.

        The keys are (job, operation), counted from 1 as in the names of the variables.
        """
        return single_parts(self._variables)


def _integer(solution: Solution, variable: Variable) -> int:
    value = solution[variable]
    if abs(value - round(value)) > _TOLERANCE:
        raise InputError(f"the solution is no schedule: {variable} is {value:g}, not an integer")
    return round(value)
