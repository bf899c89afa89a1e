"""The layers of docs/architecture.md, and the things of which there must be only one."""

import ast
import importlib
import re
from collections import defaultdict
from functools import cache
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = ["polyhedra", "tighten", "formulations"]
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path
    for package in [*PACKAGES, "papers"]
    for path in (ROOT / package).rglob("*.py*")
    if path.suffix in (".py", ".pyi")
}
SOURCE = [name for name in FILES if not name.startswith("papers")]


@cache
def imports(module):
    """Wherever they stand. A package counts as its __init__, and a foreign name stays as it is."""
    found = []
    for node in ast.walk(ast.parse(FILES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found += [(alias.name, "") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import, which this test cannot follow"
            found += [(node.module, alias.name) for alias in node.names]
    places = ([f"{a}.{b}", f"{a}.{b}.__init__", f"{a}.__init__", a] for a, b in found)
    return {next((one for one in names if one in FILES), names[-1]) for names in places}


@cache
def folders():
    """For each folder, which of its files and folders import which, with an example."""
    graphs = defaultdict(nx.DiGraph)
    for module in FILES:
        for target in imports(module) & FILES.keys() - {module}:
            own, other = module.split("."), target.split(".")
            depth = next(k for k, (a, b) in enumerate(zip(own, other, strict=False)) if a != b)
            graphs[".".join(own[:depth])].add_edge(own[depth], other[depth], by=(module, target))
    return graphs


def layers(folder):
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    table = page.split(f"| in `{folder}` |" if folder else "| package |")[1].split("\n\n")[0]
    return re.findall(r"^\| `(\w+)`", table, re.MULTILINE)


@pytest.mark.parametrize("folder", ["", *PACKAGES])
def test_imports_go_downward(folder):
    order, graph = ["__init__", *layers(folder)], folders()[folder]
    assert set(graph) - {"__init__"} == set(order[1:])
    edges = graph.edges(data="by")
    assert not [by for own, other, by in edges if order.index(own) > order.index(other)]


def test_no_files_or_folders_form_a_cycle():
    cycles = [
        [graph.edges[edge]["by"] for edge in nx.find_cycle(graph)]
        for graph in folders().values()
        if not nx.is_directed_acyclic_graph(graph)
    ]
    assert not cycles


def test_the_source_imports_nothing_that_is_not_installed():
    tops = {target.partition(".")[0] for module in SOURCE for target in imports(module)}
    assert not tops & {"examples", "benchmarks", "tests"}


def test_formulations_use_only_what_any_plug_in_may():
    used = {
        target for name in SOURCE if name.startswith("formulations") for target in imports(name)
    }
    ours = {target for target in used if target.startswith(("tighten", "polyhedra"))}
    assert ours == {"tighten.__init__", "tighten.plugin"}


@pytest.mark.parametrize(
    ("library", "owners"),
    [
        ("highspy", {"tighten.solving.highs", "tighten.bridges.highspy"}),
        ("time", {"polyhedra.runtime.clock"}),
        ("signal", {"polyhedra.runtime.foreign", "polyhedra.runtime.workers"}),
    ],
)
def test_a_mechanism_has_one_owner(library, owners):
    assert {module for module in SOURCE if library in imports(module)} == owners


def test_only_the_model_package_reads_a_model_s_table():
    readers = [name for name in FILES if re.search(r"\._table\b", FILES[name].read_text("utf-8"))]
    assert readers and all(name.startswith("tighten.model.") for name in readers)


def test_the_manual_lists_exactly_the_public_names():
    import tighten

    table = (ROOT / "docs" / "reference" / "api.md").read_text(encoding="utf-8")
    documented = set(re.findall(r"^\| \[?`(\w+)", table, re.MULTILINE))
    assert documented == set(tighten.__all__)


@pytest.mark.parametrize("package", ["polyhedra", "tighten"])
def test_every_public_name_loads(package):
    module = importlib.import_module(package)
    assert [getattr(module, name).__name__ for name in module.__all__] == module.__all__
