"""The public surface of the installed package, as lists of words, and how two surfaces compare.

An entry whose key ends in "()" is a signature, of a function or of a command; "_" in it is a
positional-only parameter. Any other entry is a set.
"""

import dataclasses
import importlib
import inspect
import json
import re
import shlex
import tempfile
from contextlib import chdir
from importlib.metadata import distribution
from pathlib import Path

import click
from click.testing import CliRunner

import polyhedra
import tighten
from formulations import energy, shop

MODULES = [
    "tighten",
    "tighten.testing",
    "polyhedra",
    "formulations.shop",
    "formulations.energy",
    "formulations.disjunctive",
    "formulations.time_indexed",
]
PROTOCOLS = ["bool", "call", "contains", "eq", "getitem", "hash", "iter", "len"]
OPERATORS = ["add", "ge", "le", "mul", "neg", "radd", "rmul", "rsub", "sub", "truediv"]

FILES = {
    "sack.ieq": "DIM = 3\nLOWER_BOUNDS\n0 0 0\nUPPER_BOUNDS\n1 1 1\n"
    "INEQUALITIES_SECTION\n2x1 + 2x2 + 3x3 <= 4\nx1 >= 0\nx2 >= 0\nx3 >= 0\nEND\n",
    "sack.poi": "DIM = 3\nCONV_SECTION\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 1 0\nEND\n",
    "sack.lp": "Minimize\nSubject To\nroom: 2 a + 3 b + 5 c + 7 d + 8 e <= 12\n"
    "Binary\na b c d e\nEnd\n",
    "two.txt": "true: delta[1] <= delta[2]\nfalse: b <= 2\n",
    "classic.txt": "2 2\n0 3 1 2\n0 4 1 1\n",
    "flexible.txt": "2 2\n2 2 1 2 2 3 1 2 2\n2 1 1 3 1 2 1\n",
    "mine.py": """
from tighten import Model

def link(n):
    model = Model("link", n=n)
    y, x = model.binary("y"), model.binary("x", range(n))
    model.add("link", sum(x.values()) <= n * y)
    return model
""",
}
# They run in this order, in one folder. A limit of 3000 s keeps the machine's speed out of it.
RUNS = [
    "analyze single-part --classes",
    "analyze single-part -p p=2 -p T=5 --route vertices",
    "analyze single-part -p T=5,60 --max-points 10",
    "apply 'delta[1] <= delta[2]' single-part -o strong.lp",
    "bound classic.txt",
    "bound classic.txt --formulation jld2",
    "bound classic.txt --cuts all --shrink-horizon",
    "bound flexible.txt --cuts clique",
    "bound example1",
    "check single-part 'delta[1] + delta[4] <= 1' --certificate proof.json",
    "check single-part 'delta[t] <= delta[t + 1] for t in range(1, T)'",
    "check single-part two.txt",
    "compare classic.txt --formulations manne,jlp --best 8",
    "compare classic.txt --formulations ti-make --horizon 7 --best 8",
    "contrast strong.lp single-part",
    "contrast single-part strong.lp",
    "demo",
    "derive mine.py:link -p n=2..4 --time-limit 3000",
    "derive sack.lp --time-limit 3000",
    "dim sack.poi",
    "faces sack.ieq sack.poi",
    "generate --parts 3 -o shop.json",
    "hull sack.poi --classes",
    "lift sack.poi --row 'x1 <= 1'",
    "points sack.ieq",
    "project sack.ieq --keep x1,x2",
    "prove two.txt --model single-part --time-limit 3000",
    "rewrite sack.ieq --sort",
    "rewrite sack.poi --irredundant",
    "rlt mine.py:link -p n=2 -o rlt.lp",
    "schedule classic.txt",
    "schedule classic.txt --method milp",
    "schedule flexible.txt",
    "schedule example1",
    "schedule example1 --method milp",
    "separate single-part --point 'b=1, c=3, delta[8]=1'",
    "verify proof.json --model single-part",
]
# The keys of these objects are variables, of which a solver may choose other ones.
POINTS = {"point", "counterexample", "fractional_vertex", "missed_point"}


def main():
    return distribution("tighten").entry_points["tighten"].load()


def run(*arguments):
    return CliRunner().invoke(main(), list(map(str, arguments)), catch_exceptions=False)


def python():
    surface, values = {}, _values()
    public = {
        f"{module.__name__}.{name}": getattr(module, name)
        for module in map(importlib.import_module, MODULES)
        for name in module.__all__
    }
    for module in MODULES:
        surface[module] = sorted(importlib.import_module(module).__all__)
    for name, value in public.items():
        if not inspect.isclass(value):
            surface[f"{name}()"] = _signature(value)
            continue
        bases = [b for b in value.__mro__[1:-1] if b in public.values() or _is_built_in(b)]
        surface[f"{name} is a"] = [base.__name__ for base in bases]
        if not issubclass(value, BaseException):
            # A constructor that takes private values is not for users.
            if not any(one.startswith("_") for one in inspect.signature(value).parameters):
                surface[f"{name}()"] = _signature(value)
            example = next((one for one in values if type(one) is value), value)
            surface |= _members(name, example)
    for name, value in _parts(values).items():
        surface |= {key: one for key, one in _members(name, value).items() if "()" not in key}
    return {key: words for key, words in surface.items() if words or key.endswith("()")}


def entry_points():
    offered = distribution("tighten").entry_points
    surface = {group: sorted(offered.select(group=group).names) for group in sorted(offered.groups)}
    for model in offered.select(group="tighten.models"):
        surface[f"model {model.name}()"] = _signature(model.load())
    for families in offered.select(group="tighten.families"):
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "families.txt")).write_text(families.load(), encoding="utf-8")
            surface[f"families {families.name}"] = [one.name for one in tighten.Families.load(path)]
    help_text = " ".join(run("schedule", "--help").stdout.split()).replace("- ", "-")
    surface["shops"] = re.search(r"Built-in shops: ([^.]*)", help_text)[1].split(", ")
    return surface


def commands():
    group, surface = main(), {}
    context = click.Context(group, **group.context_settings)
    surface["tighten commands"] = group.list_commands(context)
    found = {f"tighten {n}": group.get_command(context, n) for n in group.list_commands(context)}
    for name, command in {"tighten": group, **found}.items():
        arguments, options = [], []
        for parameter in command.get_params(context):
            about = parameter.to_info_dict()
            default = "" if parameter.required else f"={_default(about['default'])}"
            many = "..." * (parameter.multiple or parameter.nargs != 1)
            if isinstance(parameter, click.Argument):
                arguments.append(f"ARGUMENT{many}{default}")  # a user never types its name
            else:
                value = " VALUE" * (not parameter.is_flag)
                options += [f"{flag}{value}{many}{default}" for flag in sorted(parameter.opts)]
                options += [f"{flag}=False" for flag in parameter.secondary_opts]
            if choices := about["type"].get("choices"):
                surface[f"{name} {max(parameter.opts, key=len)}"] = list(choices)
        surface[f"{name}()"] = [*arguments, "*", *options]
    return surface


def json_keys():
    surface = {}
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for name, text in FILES.items():
            Path(name).write_text(text, encoding="utf-8")
        for line in RUNS:
            result = run(*shlex.split(line), "--json")
            keys = _keys(json.loads(result.stdout)) if result.stdout else []
            surface[line] = [f"exit status {result.exit_code}", *sorted(set(keys))]
    return surface


SECTIONS = {section.__name__: section for section in (python, entry_points, commands, json_keys)}


def breaks(pinned, present):
    """What a user of the pinned surface would miss in the present one. Additions are no breaks."""
    found = []
    for key, old in pinned.items():
        if (new := present.get(key)) is None:
            found.append(f"{key} is gone")
        elif not key.endswith("()"):
            found += [f"{key}: {word} is gone" for word in old if word not in new]
        elif not _takes_every_call(old, new):
            found.append(f"{key} took ({', '.join(old)}), and takes ({', '.join(new)})")
    return found


def _takes_every_call(old, new):
    (old_places, old_rest), (new_places, new_rest) = _split(old), _split(new)
    added = [*new_places[len(old_places) :], *(new_rest - old_rest)]
    return (
        new_places[: len(old_places)] == old_places
        and old_rest <= new_rest
        and all("=" in word or word.startswith("*") for word in added)
        and ("*args" not in old or new_places == old_places)
    )


def _split(words):
    """The parameters whose order matters, and the others."""
    end = next((k for k, word in enumerate(words) if word.startswith("*")), len(words))
    return words[:end], set(words[end:]) - {"*"}


def _signature(function):
    words = []
    for one in inspect.signature(function).parameters.values():
        if one.kind is one.KEYWORD_ONLY and not {"*", "*args"} & set(words):
            words.append("*")
        # No caller can see the names of these three kinds.
        unnamed = {
            one.POSITIONAL_ONLY: "_",
            one.VAR_POSITIONAL: "*args",
            one.VAR_KEYWORD: "**keywords",
        }
        default = "" if one.default is one.empty else f"={_default(one.default)}"
        words.append(unnamed.get(one.kind, one.name) + default)
    return words


def _default(value):
    if callable(value):
        return "<function>"
    return repr(int(value) if isinstance(value, float) and value.is_integer() else value)


def _is_built_in(kind):
    return kind.__module__ == "builtins"


def _members(name, value):
    """`value` is an instance, or the class where `_values` has none."""
    kind, surface = value if inspect.isclass(value) else type(value), {}
    fields = [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    fields = [one for one in getattr(kind, "_fields", fields) if not one.startswith("_")]
    inherited = dir(tuple) if issubclass(kind, tuple) else []
    attributes = []
    for member in sorted({*dir(value), *fields}):
        if member.startswith("_") or (member in inherited and member not in fields):
            continue
        found = inspect.getattr_static(kind, member, None)
        if inspect.isfunction(found) or isinstance(found, classmethod | staticmethod):
            surface[f"{name}.{member}()"] = _signature(getattr(value, member))
        else:
            attributes.append(member)
    for special in (f"__{word}__" for word in (*PROTOCOLS, *OPERATORS)):
        owner = next((base for base in kind.__mro__ if special in vars(base)), object)
        if owner is not object and vars(owner)[special] is not None:
            attributes.append(special)
    if issubclass(kind, tuple):
        attributes = [one for one in attributes if one not in dir(tuple) or one in fields]
        attributes.append(f"unpacks as ({', '.join(fields)})")
    return {f"{name} has": attributes, f"{name} fields": fields, **surface}


def _keys(value, path=""):
    if isinstance(value, list):
        for entry in value:
            yield from _keys(entry, f"{path}[]")
    elif isinstance(value, dict) and (path.rpartition(".")[2] not in POINTS or "point" in value):
        for key, entry in value.items():
            yield (inner := f"{path}.{key}".lstrip("."))
            yield from _keys(entry, inner)


def _link(n):
    model = tighten.Model("link", n=n)
    y, x = model.binary("y"), model.binary("x", range(n))
    model.add("link", sum(x.values()) <= n * y)
    return model


def _values():
    """An instance of each public class, since many attributes are set only on instances."""
    part, example, row = energy.single_part(), energy.example1(), "delta[1] + delta[4] <= 1"
    certificate, found = tighten.certify(part, row), energy.decompose(example, gap=0)
    square = polyhedra.Description.from_points([(0, 0), (0, 1), (1, 0), (1, 1)])
    with tempfile.TemporaryDirectory() as folder:
        certificate.save(path := Path(folder, "proof.json"))
        verification = tighten.verify(path, part)
    return [
        *(part, part["b"], part["b"] + 1, part["b"] <= 1, tighten.solve(part)),
        *(tighten.analyze(part), tighten.separate(part, {"b": 1, "c": 3, "delta[8]": 1})),
        *(tighten.check(part, "b <= 2"), certificate, verification, tighten.repair("b <= 2", part)),
        *(tighten.Family("b <= 2").check(part), tighten.Families([row])),
        tighten.derive(_link, n=[2, 3, 4], time_limit=3000),
        tighten.contrast(tighten.rlt(_link(2)), _link(2)),
        *(square, square.polyhedron(), square.faces(square.converted())[0]),
        *(example, example.jobs[0], example.machines[0], shop.check(example, found.schedule)),
        *(found, found.schedule, next(iter(found.schedule))),
        *(energy.EnergyModel(example), energy.HullModel(example)),
    ]


def _parts(values):
    """Records whose classes have no public name, by the way in which a user reaches them."""
    of = {type(value).__name__: value for value in values}
    return {
        "Analysis.classes[]": of["Analysis"].classes[0],
        "Analysis.facets[]": of["Analysis"].facets[0],
        "Analysis.rows[]": of["Analysis"].rows[0],
        "Analysis.shifts[]": of["Analysis"].shifts[0],
        "Comparison.only_in_second": of["Comparison"].only_in_second,
        "Decomposition.history[]": of["Decomposition"].history[0],
        "Derivation.findings[]": next(iter(of["Derivation"].findings.values())),
        "Family.counterexample": of["Family"].counterexample,
        "Family.proof": tighten.prove(["x[0] <= y"], _link, n=[2, 3], time_limit=3000)[0].proof,
        "Model.columns[]": of["Model"].columns["b"],
        "Polyhedron.facet_classes": of["Polyhedron"].facet_classes(),
        "Verdict.counterexample": of["Verdict"].counterexample,
        "trade_off[]": energy.trade_off(energy.example1(fixed_speed=True))[0],
    }
