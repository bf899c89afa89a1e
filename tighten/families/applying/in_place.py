"""Families added to another library's model, in place."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, cast

from polyhedra.runtime import located
from tighten.bridges.bridge import Bridge
from tighten.families.applying.emission import Emission, emit
from tighten.families.family import Family
from tighten.language.evaluation.violations import violated_rows
from tighten.model import Constraint, Model, join_name

if TYPE_CHECKING:
    from tighten.bridges.pyscipopt import Adapter as Scip

_MOST_CUTS = 200  # of one family on one part, in one round


def emit_in_place(bridge: Bridge, emissions: Sequence[Emission], separate: bool) -> None:
    """The library's model changes only after every family has been evaluated without an error."""
    inside: list[Emission] = []
    if bridge.model._library == "pyscipopt":
        inside = [one for one in emissions if one.is_separated(separate)]
        emissions = [one for one in emissions if not one.is_separated(separate)]
        list(_cuts(inside, {}))  # SCIP would hide an error that came up in the separator
    for family, rows in _new_rows(bridge.model, emit(bridge.model, emissions, separate)).items():
        bridge.add(family, rows)
    if inside:
        cast("Scip", bridge).include(partial(_cuts, inside))


def forget_namesakes(model: Model, families: Iterable[Family]) -> None:
    """A Param that counts from 1 must not stand in for a vector, which counts from 0."""
    for family in families:
        for case in family.checked_on:
            for name, value in case.items():
                if isinstance(value, tuple) and isinstance(model._data.get(name), dict):
                    del model._data[name]


def _new_rows(weak: Model, strong: Model) -> dict[str, dict[str, Constraint]]:
    """By family. Libraries respell names, so the rows of an earlier call are known by content."""
    names = list(islice(strong.rows, len(weak.rows), None))
    families = tuple({name.partition("[")[0] for name in names})
    earlier = {_content(weak.rows[name]) for name in weak.rows if name.startswith(families)}
    found: dict[str, dict[str, Constraint]] = {}
    for name in names:
        if _content(row := strong.rows[name]) not in earlier:
            found.setdefault(name.partition("[")[0], {})[name] = row
    return found


def _content(row: Constraint) -> object:
    """The same for a row and its negative."""
    turned = [None if limit is None else -limit for limit in (row.upper, row.lower)]
    negative = frozenset((name, -value) for name, value in row.terms.items())
    return frozenset([(frozenset(row.terms.items()), row.lower, row.upper), (negative, *turned)])


def _cuts(
    emissions: Sequence[Emission], point: Mapping[str, float]
) -> Iterator[tuple[str, Constraint]]:
    for family, label, rows in emissions:
        with located(join_name(family.name, label)):
            violated = violated_rows(family._tree, rows, point)[:_MOST_CUTS]
        yield from ((join_name(family.name, label + index), row) for index, row in violated)
