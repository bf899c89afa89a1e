"""Parameters that a model's own indices give away, as T is the last index of delta.

They spare the user from repeating a size, and catch a wrong one, which would give false rows.
"""

from collections.abc import Iterable, Mapping, Sequence

from polyhedra.runtime import InputError
from tighten.language.evaluation.scope import Scope
from tighten.language.evaluation.values import Values
from tighten.language.nodes import Node
from tighten.language.parser import parse
from tighten.language.printing.python import python_text
from tighten.language.trees import call, indices_of, total
from tighten.language.walking import free_names


def find_sizes(scopes: Sequence[Scope]) -> dict[str, str]:
    """A formula for each parameter that varies in step with the last index of a variable."""
    sizes: dict[str, str] = {}
    for name in scopes[0].parameters:
        values = [scope.parameters.get(name) for scope in scopes]
        if all(type(value) is int for value in values) and len(set(values)) > 1:
            for last in _last_indices(scopes[0]):
                ends = [_value(last, scope) for scope in scopes]
                if all(type(end) is int for end in ends):
                    offsets = {value - end for value, end in zip(values, ends, strict=True)}  # type: ignore[operator]
                    if len(offsets) == 1:
                        sizes.setdefault(name, python_text(total(last, *offsets)))
    return sizes


def with_sizes(
    scope: Scope, sizes: Mapping[str, str], among: Iterable[str] | None = None
) -> tuple[Scope, str]:
    """The scope with the sizes that it lacks, and in words any parameter that contradicts one.

    They are read from the indices of all symbols, or of the ones `among`.
    """
    formulas = {name: parse(f"{text} == 0").left for name, text in sizes.items()}
    symbols = set(scope.variables if among is None else among)
    values = {name: _value(f, scope) for name, f in formulas.items() if symbols & {*free_names(f)}}
    found = {name: value for name, value in values.items() if isinstance(value, int)}
    causes = (
        f"{name} is {scope.parameters[name]}, but the families take it to be {sizes[name]}, "
        f"which is {size}"
        for name, size in found.items()
        if scope.parameters.get(name, size) != size
    )
    lacking = {name: size for name, size in found.items() if name not in scope.parameters}
    return scope.bound(lacking), next(causes, "")


def _last_indices(scope: Scope) -> list[Node]:
    return [
        call("max", indices_of(symbol, axis))
        for symbol, lookup in scope.variables.items()
        for axis in range(max(lookup.arities))
    ]


def _value(formula: Node, scope: Scope) -> object:
    try:
        return Values(scope).of(formula).tolist()[0]
    except (InputError, TypeError):
        return None
