"""The file families.json, and the plain list of statements that a user can type instead."""

import json
import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from polyhedra.runtime import InputError, located
from tighten.families.checking import Counterexample
from tighten.families.family import Family
from tighten.families.proof import Proof
from tighten.model import Parameters
from tighten.model.parameters import from_json, to_json

FORMAT, VERSION = "tighten-families", 1


@dataclass
class Origin:
    """What helps to find the parameters of a model that is given as a file."""

    pattern: str = ""
    sizes: dict[str, str] = field(default_factory=dict)


def json_text(families: Iterable[Family], origin: Origin) -> str:
    content = {"format": FORMAT, "version": VERSION, **vars(origin)}
    text = json.dumps({**content, "families": list(map(family_data, families))}, indent=2)
    # One line for each set of values. Strings hold no raw line breaks, so none is touched.
    return re.sub(r"\n {10,}|\n {8}(?=[}\]])", " ", text) + "\n"


def family_data(family: Family) -> dict[str, object]:
    found = family.counterexample
    return {
        "name": family.name,
        "statement": family.statement,
        "status": family.status,
        "checked_on": list(map(stored, family.checked_on)),
        "counterexample": found
        and {
            "parameters": stored(found.parameters),
            "row": found.row,
            "point": stored(found.point),
        },
        "proof": family.proof and {**vars(family.proof), "fixed": stored(family.proof.fixed)},
    }


def parse(text: str) -> tuple[list[Family], Origin]:
    if not text.lstrip().startswith("{"):
        if not (families := list(_typed(text))):
            raise InputError("the file holds no statement")
        return families, Origin()
    try:
        content = json.loads(text)
        return _from_content(content)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: {error.msg}") from error
    except RecursionError as error:
        raise InputError("the nesting is too deep") from error


def _typed(text: str) -> Iterator[Family]:
    for number, line in enumerate(text.split("\n"), 1):
        if line := line.partition("#")[0].strip():
            name, colon, statement = line.rpartition(":")
            with located(f"line {number}"):
                yield Family(statement.strip(), name.strip()) if colon else Family(line)


def _from_content(content: dict[str, Any]) -> tuple[list[Family], Origin]:
    if content.get("format") != FORMAT:
        raise InputError(f'this is no file of families: its "format" must be "{FORMAT}"')
    if (version := _field(content, "version", int)) != VERSION:
        raise InputError(f"its version is {version}, and this release reads {VERSION}: upgrade it")
    sizes = _field(content, "sizes", dict, {})
    origin = Origin(_field(content, "pattern", str, ""), {k: _field(sizes, k, str) for k in sizes})
    families = []
    for position, entry in enumerate(_field(content, "families", list)):
        with located(f"families[{position}]"):
            families.append(_family(entry))
    return families, origin


def _family(entry: Any) -> Family:
    statement = _field(entry, "statement", str)
    found = _field(entry, "counterexample", dict, {})
    name, proof = _field(entry, "name", str, "family"), _proof(_field(entry, "proof", dict, {}))
    if proof and not proof.is_of(statement):
        warnings.warn(f"{name} was edited after its proof, and is unchecked again", stacklevel=2)
        return Family(statement, name)
    checked_on, refuted = tuple(map(_values, _field(entry, "checked_on", list, []))), None
    if found:
        parameters, row = _values(found.get("parameters")), _field(found, "row", str)
        refuted = Counterexample(parameters, row, _values(found.get("point")))
    family = Family(statement, name, checked_on=checked_on, counterexample=refuted, proof=proof)
    if (status := _field(entry, "status", str, family.status)) != family.status:
        raise InputError(f"its status is {status!r}, but its evidence makes it {family.status!r}")
    return family


def _proof(entry: dict[str, Any]) -> Proof | None:
    def lines(key: str) -> tuple[str, ...]:
        if not all(isinstance(line, str) for line in _field(entry, key, list)):
            raise InputError(f'"{key}" must be a list of strings')
        return tuple(entry[key])

    if not entry:
        return None
    return Proof(
        _field(entry, "model", str),
        lines("assumptions"),
        _values(_field(entry, "fixed", dict)),
        lines("description"),
        _field(entry, "from_rows", bool),
        lines("groups"),
        lines("steps"),
        _field(entry, "seal", str),
    )


def _field(entry: Any, key: str, kind: type, default: object = None) -> Any:
    if not isinstance(entry, dict):
        raise InputError("expected an object")
    value = default if entry.get(key) is None else entry[key]
    if type(value) is not kind:
        names = {int: "an integer", str: "a string", list: "a list", dict: "an object"}
        raise InputError(f'"{key}" must be {names[kind]}')
    return value


def stored(values: Parameters) -> dict[str, object]:
    return {name: to_json(value) for name, value in values.items()}


def _values(given: object) -> Parameters:
    if not isinstance(given, dict):
        raise InputError("values of parameters and variables must be given as an object")
    return {name: from_json(value) for name, value in given.items()}
