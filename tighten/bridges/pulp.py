"""PuLP's problems. Indices are read from the names that LpVariable.dicts gives."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pulp

from tighten.bridges.bridge import Bounds, Bridge, one_sided, refuse
from tighten.model import Constraint, Linear

_SENSES = {"<=": pulp.LpConstraintLE, ">=": pulp.LpConstraintGE, "==": pulp.LpConstraintEQ}
_PLACEHOLDER = "__dummy"  # PuLP puts it into an objective that has no variable


class Adapter(Bridge):
    kind = pulp.LpProblem

    def add(self, family: str, rows: Mapping[str, Constraint]) -> None:
        taken = set(self.model.rows)
        for name, row in rows.items():
            relation, side = one_sided(row)
            body, name = pulp.LpAffineExpression(self._pairs(row)), _spelled(name, taken)
            self.foreign.addConstraint(pulp.LpConstraint(body, _SENSES[relation], name, side))

    def expression(self, value: Any) -> Linear | None:
        if not isinstance(value, pulp.LpVariable | pulp.LpAffineExpression):
            return None
        form = pulp.LpAffineExpression(value)
        return self._linear(form.items(), form.constant)

    def _new_variables(self, names: Sequence[str], bounds: Bounds) -> Iterable[Any]:
        taken = set(self.model.columns)
        create = getattr(self.foreign, "add_variable", pulp.LpVariable)  # the way since PuLP 3.3
        finite = ([None if math.isinf(end) else end for end in ends] for ends in bounds)
        return [
            create(_spelled(name, taken), *ends) for name, ends in zip(names, finite, strict=True)
        ]

    def _read(self) -> None:
        problem = self.foreign
        self.model.name = "model" if problem.name == "NoName" else problem.name
        for name in (*problem.sos1, *problem.sos2):
            refuse(f"the special ordered set {name}")
        for x in sorted(problem.variables(), key=lambda x: _natural_order(x.name)):
            if x.name != _PLACEHOLDER:
                self._declare(
                    x, _with_minus(x.name), x.cat == pulp.LpInteger, x.lowBound, x.upBound
                )
        # The only public view with the names of unnamed rows is deprecated since PuLP 3.3.
        for name, row in (
            vars(problem).get("_constraints", vars(problem).get("constraints")).items()
        ):
            lower = None if row.sense == pulp.LpConstraintLE else 0
            upper = None if row.sense == pulp.LpConstraintGE else 0
            self._state(name, _without_placeholder(row), lower, upper, row.constant)
        objective = pulp.LpAffineExpression(problem.objective)
        maximize = problem.sense == pulp.LpMaximize
        self._aim(_without_placeholder(objective), objective.constant, maximize)


def _without_placeholder(form: Any) -> list[tuple[Any, Any]]:
    return [(x, value) for x, value in form.items() if x.name != _PLACEHOLDER]


def _natural_order(name: str) -> list[Any]:
    return [int(part) if k % 2 else part for k, part in enumerate(re.split("([0-9]+)", name))]


def _with_minus(name: str) -> str:
    """PuLP writes a minus sign as _, so that x[-1] is x__1, and x[2, -1] is x_(2,__1)."""
    if "(" in name:
        return re.sub(r"(\(|,_)_(?=[0-9])", r"\1-", name)
    if (match := re.fullmatch(r"(.*?[^_])((?:__?[0-9]+)+)", name)) and "__" in match[2]:
        return f"{match[1]}[{match[2].replace('__', '_-')[1:].replace('_', ',')}]"
    return name


def _spelled(name: str, taken: set[str]) -> str:
    """A name that PuLP takes as it is."""
    name = re.sub(r"\W", "_", name.removesuffix("]"))
    while name in taken:
        name += "_"
    taken.add(name)
    return name
