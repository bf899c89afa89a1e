"""Adding the rows of families to a model of any size: a copy of ours, or another library's own."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple, cast

from polyhedra.runtime import located
from tighten.bridges.bridge import Bridge
from tighten.families.family import Family
from tighten.language.evaluation import Rows, is_listed, violated_rows
from tighten.model import Constraint, Index, Model, join_name
from tighten.solving.cuts import Cuts
from tighten.solving.loop import cutting_planes
from tighten.solving.lp import LinearProgramme
from tighten.solving.problem import Floats

if TYPE_CHECKING:
    from tighten.bridges.pyscipopt import Adapter as Scip

_MOST_CUTS = 200  # of one family on one part, in one round


class Emission(NamedTuple):
    """One family on one part of a model, whose label starts the indices of the new rows."""

    family: Family
    label: Index
    rows: Rows

    def is_separated(self, on_request: bool) -> bool:
        tree = self.family._tree
        with located(join_name(self.family.name, self.label)):
            return not is_listed(tree, self.rows) or (on_request and tree.relation != "==")


def emit(model: Model, emissions: Sequence[Emission], separate: bool = False) -> Model:
    """A copy of the model with the rows added, leaving out repeats and rows that say nothing.

    Families over too many subsets, and with `separate` all inequalities, add only rows that cut
    off an optimum of the relaxation.
    """
    target = _Target(model.copy(), tuple({one.family.name for one in emissions}))
    separated = []
    for emission in emissions:
        if emission.is_separated(separate):
            separated.append(emission)
        else:
            with located(join_name(emission.family.name, emission.label)):
                target.add(emission, emission.rows.listed(emission.family._tree))
    if separated:
        cutting_planes(LinearProgramme(target.model), {"families": partial(target.cuts, separated)})
    return target.model


class _Target:
    def __init__(self, model: Model, families: tuple[str, ...]) -> None:
        self.model = model
        # Files respell names, so the rows of an earlier call are known by their content.
        earlier = (name for name in model.rows if name.startswith(families))
        self._added = {_key(model.rows[name]): name for name in earlier}

    def cuts(self, emissions: Iterable[Emission], values: Floats) -> Cuts:
        """Violated rows, which also go into the model, since the LP holds them only as floats."""
        point = dict(zip(self.model.columns, values.tolist(), strict=True))
        new: list[Constraint] = []
        for emission in emissions:
            new += self.add(emission, violated_rows(emission.family._tree, emission.rows, point))
        return Cuts.of(self.model, new)

    def add(
        self, emission: Emission, rows: Iterable[tuple[Index, Constraint]]
    ) -> Iterable[Constraint]:
        """Add the rows that are new, and give them back."""
        model, new = self.model, []
        for index, row in rows:
            name = join_name(emission.family.name, emission.label + index)
            key = _key(row)
            twins = (self._added.get(key, name), name)
            if not _says_nothing(row) and all(model.rows.get(twin) != row for twin in twins):
                self._added[key] = name
                model.add(emission.family.name if name in model.rows else name, row)
                new.append(row)
        return new


def _key(row: Constraint) -> int:
    """A hash, since whole rows would double the memory."""
    return hash((frozenset(row.terms.items()), row.lower, row.upper))


def _says_nothing(row: Constraint) -> bool:
    return not row.terms and (row.lower or 0) <= 0 <= (row.upper or 0)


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
