"""Pyomo's concrete models. The variable unit[2].on[5] is unit.on[2,5], of the symbol unit_on."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import pyomo.environ as pyo
from pyomo.common.modeling import unique_component_name
from pyomo.core.base.block import BlockData
from pyomo.core.base.indexed_component_slice import IndexedComponent_slice
from pyomo.core.expr.numvalue import NumericValue
from pyomo.repn import generate_standard_repn

from polyhedra.runtime import InputError
from tighten.bridges.bridge import Bounds, Bridge, Pairs, one_sided, refuse
from tighten.bridges.floats import number
from tighten.model import Constraint, Index, Linear, as_index, as_linear, join_name, split_name

_READ = (pyo.Block, pyo.Var, pyo.Constraint, pyo.Objective, pyo.Param, pyo.Expression)
_SAY_NOTHING = (pyo.Set, pyo.RangeSet, pyo.SetOf, pyo.Suffix, pyo.BuildAction, pyo.BuildCheck)


class Adapter(Bridge):
    kind = BlockData

    def add(self, family: str, rows: Mapping[str, Constraint]) -> None:
        group = pyo.Constraint(pyo.Any)
        self.foreign.add_component(unique_component_name(self.foreign, family), group)
        for name, row in rows.items():
            body = pyo.quicksum(value * variable for variable, value in self._pairs(row))
            relation, side = one_sided(row)
            index = split_name(name)[1] if name != family else ()
            stated = {"<=": (None, body, side), ">=": (side, body, None), "==": (body, side)}
            key = index if index[1:] else index[0] if index else 0  # Pyomo keeps (1,) apart from 1
            group[key] = stated[relation] if row.terms else pyo.Constraint.Infeasible

    def expression(self, value: Any) -> Linear | Mapping[Index, Linear] | None:
        if isinstance(value, IndexedComponent_slice):
            value = pyo.Reference(value)
        if isinstance(value, pyo.Var | pyo.Expression) and value.is_indexed():
            return {as_index(key): as_linear(self.expression(one)) for key, one in value.items()}
        if not isinstance(value, NumericValue) or not value.is_potentially_variable():
            return None
        if value.is_variable_type():
            return self._linear([(value, 1)])
        return self._linear(*self._terms(value, f"the expression {value}"))

    def _new_variables(self, names: Sequence[str], bounds: Bounds) -> Iterable[Any]:
        group = pyo.Var(range(1, len(names) + 1), bounds=lambda _, number: bounds[number - 1])
        self.foreign.add_component(
            unique_component_name(self.foreign, split_name(names[0])[0]), group
        )
        return group.values()

    def _read(self) -> None:
        model = self.foreign
        if not model.is_constructed():
            raise InputError("this Pyomo model is abstract: pass model.create_instance(data)")
        self.model.name = "model" if model.name == "unknown" else model.name.strip("'")
        for component in model.component_objects(active=True):
            if component.ctype not in (*_READ, *_SAY_NOTHING):
                refuse(f"the {component.ctype.__name__} {component.name}")
        for variable in model.component_data_objects(pyo.Var, active=True):
            self._meet(variable)
        for row in model.component_data_objects(pyo.Constraint, active=True):
            pairs, constant = self._terms(row.body, f"the constraint {row.name}")
            self._state(self._path(row), pairs, row.lb, row.ub, constant)
        objectives = list(model.component_data_objects(pyo.Objective, active=True))
        for objective in objectives[1:]:
            refuse(f"the second objective {objective.name}")
        for objective in objectives:
            terms = self._terms(objective.expr, f"the objective {objective.name}")
            self._aim(*terms, maximize=not objective.is_minimizing())
        for data in model.component_objects(pyo.Param, descend_into=False):
            with suppress(ValueError, TypeError):  # it has no value, or one that is no number
                items = data.extract_values().items()
                table = {() if key is None else as_index(key): number(v) for key, v in items}
                self._offer(data.local_name, table)

    def _terms(self, expression: Any, part: str) -> tuple[Pairs, Any]:
        try:
            form = generate_standard_repn(expression, quadratic=False)
        except ValueError as error:
            raise InputError(f"{part}: {error}") from error
        if not form.is_linear():
            refuse(part, "not linear")
        for variable in form.linear_vars:
            self._meet(variable)
        return zip(form.linear_vars, form.linear_coefs, strict=True), form.constant

    def _meet(self, variable: Any) -> None:
        """A row may use a variable of another block, and a Reference repeats variables."""
        if id(variable) in self._names:
            return
        if not (variable.is_integer() or variable.is_continuous()):
            refuse(f"the domain of {variable.name}")
        bounds = (variable.value, variable.value) if variable.fixed else variable.bounds
        self._declare(variable, self._path(variable), variable.is_integer(), *bounds)

    def _path(self, data: Any) -> str:
        names: list[str] = []
        index: Index = ()
        while data is not self.foreign and data.parent_block() is not None:
            component = data.parent_component()
            names.insert(0, component.local_name)
            index = (*as_index(data.index()), *index) if component.is_indexed() else index
            data = data.parent_block()
        return join_name(".".join(names) or str(data), index)
