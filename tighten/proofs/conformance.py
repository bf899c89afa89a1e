"""The check of a description against the enumerated points of one model."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from polyhedra.algebra.numbers import Number, exact
from polyhedra.runtime import InputError
from tighten.analysis.relaxation import point_text
from tighten.families.checking import Instance
from tighten.language.descriptions.entries import VARIABLES, Description, Entry
from tighten.language.descriptions.matching import has_indices
from tighten.language.evaluation import Frame, Scope, Values
from tighten.language.nodes import For, Item, Name, Node, Statement, Tree
from tighten.language.trees import call
from tighten.language.walking import rewritten
from tighten.model import label

_POINT = "#"  # an index that no statement can have
_POINTS_AT_ONCE = 1_000


def mismatch(description: Description, instance: Instance) -> tuple[Entry, str] | None:
    """An entry that is untrue of the model, and why. What is missing counts as 0."""
    scope = instance.rows.scope
    for entry in description.declared.values():
        is_variable = entry.kind not in VARIABLES and entry.symbol in scope.variables
        if is_variable or (entry.kind != "given" and entry.symbol in scope.given):
            return entry, f"{entry.symbol} means something else in the model"
    points = list(_telling_points(instance))
    for start in range(0, len(points), _POINTS_AT_ONCE):
        table = _Table(description, scope, points[start : start + _POINTS_AT_ONCE])
        for entry in (*description.of_kind("let"), *description.of_kind(*VARIABLES, "fact")):
            try:
                if entry.kind in VARIABLES and not has_indices(entry, scope):
                    return entry, f"the model's {entry.symbol} has other indices"
                table.test(entry)
            except InputError as error:
                return entry, str(error).replace(f"[{_POINT}]", "").replace(f"[{_POINT}, ", "[")
    return None


class _Table:
    """The points as data with one more index, so that a formula is evaluated on all at once."""

    def __init__(self, description: Description, scope: Scope, points: list[list[Number]]) -> None:
        self._names, self._points = scope.names[1:], points
        self._varying = {entry.symbol for entry in description.of_kind("let", *VARIABLES)}
        tables = {}
        for entry in description.of_kind(*VARIABLES):
            lookup = scope.variables.get(entry.symbol)
            tables[entry.symbol] = {
                (number, *index): point[column - 1]
                for index, column in (lookup.positions if lookup else {}).items()
                for number, point in enumerate(points)
            }
        self._scope = scope.bound(tables)

    def test(self, entry: Entry) -> None:
        """Raise if the entry fails at a point. A `let` is computed, for the entries after it."""
        each_point = For((_POINT,), call("range", len(self._points)))
        claim = Statement(_claim(entry), "==", entry.formula, (each_point, *entry.clauses))
        claim = rewritten(claim, self._at_point)
        values = Values(self._scope, strict=False)
        frame = values.expand(claim.clauses)[1]
        if len(failures := np.flatnonzero(values.of(claim.left, frame) == 0)):
            raise InputError(self._failure(entry, frame.take(failures[:1])))
        if entry.kind == "let":
            columns = (frame.indices[name].tolist() for name in (_POINT, *entry.index))
            results = values.of(claim.right, frame).tolist()
            table = dict(zip(zip(*columns, strict=True), results, strict=True))
            self._scope = self._scope.bound({entry.symbol: table})

    def _at_point(self, part: Tree) -> Node | None:
        match part:
            case Name(symbol) if symbol in self._varying:
                return Item(symbol, (Name(_POINT),))
            case Item(symbol, index) if symbol in self._varying:
                return Item(symbol, (Name(_POINT), *(rewritten(k, self._at_point) for k in index)))
        return None

    def _failure(self, entry: Entry, frame: Frame) -> str:
        indices = {name: values.tolist()[0] for name, values in frame.indices.items()}
        point = dict(zip(self._names, self._points[indices.pop(_POINT)], strict=True))
        what = "is no integer" if entry.kind == "let" else "fails"
        where = f" with {label(indices)}" if indices else ""
        return f"it {what}{where} at the point {point_text(point)}"


def _claim(entry: Entry) -> Node:
    head, formula = entry.head, entry.formula
    return {
        "fact": formula,
        "define": call("==", head, formula),
        "let": call("==", formula, call("floor", formula)),
        "integer": call("==", head, call("floor", head)),
        "binary": call("in", head, call("list", 0, 1)),
        "real": call("==", head, head),
    }[entry.kind]


def _telling_points(instance: Instance) -> Iterator[list[Number]]:
    """The listed points. For continuous variables those are only corners, so each assignment of
    the integer variables also gives a point inside, and one further along each ray."""
    integer, slices = instance.relaxation.integer, {}  # type: ignore[var-annotated]
    for scale, *vector in instance.points.vertices.tolist():
        point = vector if scale == 1 else [exact(Fraction(x, scale)) for x in vector]
        yield point
        assignment = tuple(x for x, whole in zip(point, integer, strict=True) if whole)
        slices.setdefault(assignment, []).append(point)
    rays = [ray for scale, *ray in instance.points.all.tolist() if not scale]
    for corners in [] if all(integer) else slices.values():
        centre = [exact(Fraction(sum(xs), len(corners))) for xs in zip(*corners, strict=True)]
        yield centre
        yield from ([x + step for x, step in zip(centre, ray, strict=True)] for ray in rays)
