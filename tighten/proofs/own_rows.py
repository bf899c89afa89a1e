"""The description of a model that has none: the rows of it that can be read and confirmed."""

from collections.abc import Iterator

from polyhedra.runtime import InputError
from tighten.families.checking import Instance
from tighten.language.descriptions.entries import VARIABLES, Description, read_description
from tighten.language.descriptions.matching import Stated, dimensions, meets_assumptions
from tighten.proofs.rules.unfolding import Unfolding
from tighten.proofs.smt import Budget, Effort, Unproved
from tighten.proofs.source.statements import own_rows
from tighten.sources.loading import Builder


def description_from_rows(function: Builder, instances: list[Instance]) -> Description | None:
    shapes = {
        name: shape
        for name, value in instances[0].parameters.items()
        if (shape := dimensions(value)) in (0, 1, 2)
        and all(dimensions(one.parameters.get(name)) == shape for one in instances)
    }
    models = [Stated(one.model, one.rows.scope) for one in instances]
    kept: list[str] = []
    parameters = (line for name in shapes for line in _parameter(name, shapes[name], instances))
    for line in (*parameters, *own_rows(function, shapes)):
        try:
            description = read_description("\n".join([*kept, line]))
            Unfolding(description, Effort(False, Budget()))
        except (InputError, Unproved):
            continue
        if (entry := description.entries[-1]).kind in ("given", "assume"):
            is_true = _is_met(description, instances)
        else:
            is_true = all(entry in model for model in models)
        kept += [line] if is_true and line not in kept else []
    description = read_description("\n".join(kept))
    return description if description.of_kind(*VARIABLES) else None


def _parameter(name: str, shape: int, instances: list[Instance]) -> Iterator[str]:
    """Its declaration, and its sign if that is the same in all the samples."""
    yield (given := f"given {name}{('', '[m]', '[m, n]')[shape]}")
    yield from [f"assume len({name}) >= 1"] if shape else []
    for least in (1, 0) if shape < 2 else ():
        each = f"{name}[entry] >= {least} for entry in range(len({name}))"
        line = f"assume {each}" if shape else f"assume {name} >= {least}"
        if name != "entry" and _is_met(read_description(f"{given}\n{line}"), instances):
            yield line
            return


def _is_met(description: Description, instances: list[Instance]) -> bool:
    return all(meets_assumptions(description, one.rows.scope) for one in instances)
