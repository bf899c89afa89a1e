"""Every public function and class names its parameters, and has an example that runs."""

import doctest
import inspect
import re
import sys
from importlib import import_module

import pytest

import polyhedra
import tighten
import tighten.testing

MODULES = [
    "tighten",
    "tighten.testing",
    "tighten.plugin",
    "polyhedra",
    "formulations.shop",
    "formulations.energy",
    "formulations.disjunctive",
    "formulations.time_indexed",
]
PUBLIC = {
    f"{module.__name__}.{name}": value
    for module in map(import_module, MODULES)
    for name in module.__all__
    if inspect.isclass(value := getattr(module, name)) or inspect.isfunction(inspect.unwrap(value))
}
# Functions return these, and users never construct them.
RESULTS = {"Analysis", "Certificate", "Derivation", "PartialHull", "Polyhedron", "Variable"}

each_public_name = pytest.mark.parametrize("name", PUBLIC)


def is_ours(value):
    return value.__module__.partition(".")[0] in ("tighten", "polyhedra", "formulations")


def unnamed_parameters(value):
    """Those that the text before the examples does not mention."""
    text = (value.__doc__ or "").partition(">>>")[0]
    try:
        names = set(inspect.signature(value).parameters) - {"self", "cls"}
    except ValueError:  # a built-in constructor, as of an exception
        return []
    if value.__name__ in RESULTS:
        return []
    return sorted(name for name in names if name[0] != "_" and not re.search(rf"\b{name}\b", text))


def methods(value):
    members = inspect.getmembers(value, inspect.isroutine) if inspect.isclass(value) else []
    return {
        name: member
        for name, member in members
        if name[0] != "_" and getattr(member, "__module__", None) and is_ours(member)
    }


@each_public_name
def test_the_docstring_names_every_parameter(name):
    assert PUBLIC[name].__doc__
    assert unnamed_parameters(PUBLIC[name]) == []


@each_public_name
def test_methods_name_their_parameters(name):
    found = methods(PUBLIC[name])
    assert [key for key, method in found.items() if not method.__doc__] == []
    assert {key: left for key, one in found.items() if (left := unnamed_parameters(one))} == {}


@each_public_name
def test_the_examples_run(name, tmp_path, monkeypatch):
    value = PUBLIC[name]
    assert ">>>" in (value.__doc__ or ""), "there is no example"
    monkeypatch.chdir(tmp_path)
    names = {**vars(sys.modules[value.__module__]), "tighten": tighten, "polyhedra": polyhedra}
    runner, report = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS), []
    for test in doctest.DocTestFinder().find(value, name, globs=names):
        runner.run(test, out=report.append)
    assert not runner.failures, "".join(report)
