"""The argument FAMILIES, and the parameters that they take from the name of a model's file."""

import re
from importlib.metadata import entry_points
from os.path import exists, isfile

from tighten.cli.output import note
from tighten.families import storage
from tighten.families.collection import Families
from tighten.language.walking import free_names
from tighten.model import Model, label, symbols
from tighten.sources.patterns import is_pattern, parameters_in_name

FAMILIES_HELP = (
    "FAMILIES is families.json or its folder, a text file with a statement to a line, one "
    "statement, or a built-in name such as single-part."
)


def families_in(argument: str) -> Families:
    offered = entry_points(group="tighten.families")
    if argument in offered.names and not isfile(argument):
        return Families(storage.parse(offered[argument].load())[0])
    if re.search("[=≤≥]", argument) and not exists(argument):
        return Families(storage.parse(argument)[0])
    return Families.load(argument)


def names_in(families: Families) -> set[str]:
    return {name for family in families for name in free_names(family._tree)}


def parameters_of(families: Families, model: Model) -> set[str]:
    """The names that the families use or were checked with, other than the model's variables."""
    checked = {name for family in families for case in family.checked_on for name in case}
    return (names_in(families) - {*symbols(model), *model.columns}) | checked


def read_name(model: Model, path: str, families: Families) -> None:
    """A model from one file gets the parameters that it lacks from the file's name."""
    if not model._format or is_pattern(path):
        return
    wanted = sorted(parameters_of(families, model))
    named = parameters_in_name(path, wanted, families._origin.pattern)
    if other := {k: v for k, v in named.items() if model.parameters.get(k, v) != v}:
        given = label({name: model.parameters[name] for name in other})
        note(f"warning: {given} is given, but the file's name says {label(other)}")
    if lacking := {name: value for name, value in named.items() if name not in model.parameters}:
        note(f"from the file's name: {label(lacking)}")
        model.parameters.update(lacking)
