"""Parameters that a model's own indices give away, as T is the last index of delta.

They spare the user from repeating a size, and catch a wrong one, which would give false rows.
"""

from collections.abc import Iterable, Mapping, Sequence

from polyhedra.runtime import InputError
from tighten.language.evaluation.scope import Scope
from tighten.language.evaluation.values import Values
from tighten.language.parser import parse
from tighten.language.printing.python import python_text
from tighten.language.syntax import Name, Node, call, free_names, total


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


def sizes_in(
    scope: Scope, sizes: Mapping[str, str], among: Iterable[str] | None = None
) -> dict[str, int]:
    """The values that the indices give away: those of all symbols, or of the ones `among`."""
    formulas = {name: parse(f"{text} == 0").left for name, text in sizes.items()}
    symbols = set(scope.variables if among is None else among)
    values = {name: _value(f, scope) for name, f in formulas.items() if symbols & {*free_names(f)}}
    return {name: value for name, value in values.items() if isinstance(value, int)}


def contradiction(scope: Scope, sizes: Mapping[str, str], found: Mapping[str, int]) -> str:
    """A parameter whose value is not the one found, in words."""
    causes = (
        f"{name} is {scope.parameters[name]}, but the families take it to be {sizes[name]}, "
        f"which is {size}"
        for name, size in found.items()
        if scope.parameters.get(name, size) != size
    )
    return next(causes, "")


def with_sizes(scope: Scope, found: Mapping[str, int]) -> Scope:
    """The scope with the sizes that it lacks filled in."""
    return scope.bound({name: found[name] for name in found if name not in scope.parameters})


def _last_indices(scope: Scope) -> list[Node]:
    return [
        call("max", call("indices", Name(symbol), *([axis] if axis else [])))
        for symbol, lookup in scope.variables.items()
        for axis in range(max(lookup.arities))
    ]


def _value(formula: Node, scope: Scope) -> object:
    try:
        return Values(scope).of(formula).tolist()[0]
    except (InputError, TypeError):
        return None
