"""Whether one model is among those that a description speaks of."""

from polyhedra.runtime import InputError
from tighten.language.descriptions.entries import Description, Entry
from tighten.language.evaluation.scope import Scope
from tighten.language.evaluation.values import Values


def meets_assumptions(description: Description, scope: Scope) -> bool:
    for entry in description.of_kind("given"):
        scope.supply([entry.symbol])
        if dimensions(scope.given.get(entry.symbol)) != len(entry.index):
            return False
    values = Values(scope)
    try:
        return all(
            values.of(entry.formula, values.expand(entry.clauses)[1]).all()
            for entry in description.of_kind("assume")
        )
    except InputError:
        return False


def has_indices(entry: Entry, scope: Scope) -> bool:
    """Whether the model's variables of the entry's symbol are exactly those that it lists."""
    frame = Values(scope, strict=False).expand(entry.clauses)[1]
    columns = (frame.indices[name].tolist() for name in entry.index)
    listed = set(zip(*columns, strict=True)) if entry.index else {()} if frame.size else set()
    lookup = scope.variables.get(entry.symbol)
    return listed == set(lookup.positions if lookup else ())


def dimensions(value: object) -> int | None:
    """0 for an integer, 1 for a vector of them, 2 for a table, and None for anything else."""
    if not isinstance(value, tuple):
        return 0 if type(value) is int else None
    inner, *others = set(map(dimensions, value)) or {0}
    return None if inner is None or others else inner + 1
