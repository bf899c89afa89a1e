"""The exact methods and the heuristics, as `tighten schedule` runs them."""

from typing import Any

from formulations.disjunctive import names
from papers.cao.runs import OPTIMA, Study
from papers.leffler.markdown import table

_SMALL = ("ft06", "la01", "la02", "la03", "la04", "la05")
_LARGE = ("ft10", "la16", "abz5", "orb07", "ft20", "ta01")
_SHORT, _LONG = 5, 60
_ALONE, _PUBLISHED = {"improve": False}, {"published": True}
_WAYS: dict[str, dict[str, Any]] = {
    "rlt-bb": {},
    "rlt-bb --no-improve": {"options": _ALONE},
    "rlt-bb --no-improve --cuts propagation": {"options": _ALONE, "cuts": ("propagation",)},
    **{
        f"rlt-bb --no-improve --formulation {name}": {"options": _ALONE, "formulation": name}
        for name in names.DUALS
    },
    "rlt-bb --published": {"options": _PUBLISHED},
    "rlt-bb --published --formulation jld1": {"options": _PUBLISHED, "formulation": "jld1"},
    "milp": {},
    "milp --formulation atsp1": {"formulation": "atsp1"},
}


def exact(study: Study) -> str:
    def cell(name: str, label: str, seconds: float, wish: dict[str, Any]) -> str:
        run = study.schedule(name, method=label.split()[0], time_limit=seconds, **wish)
        if not run["bound"] <= OPTIMA[name] <= run["objective"]:
            raise AssertionError(f"{label} contradicts the optimum of {name}")
        nodes = f", {run['nodes']:,}" if "nodes" in run else ""
        if run["status"] == "optimal":
            return f"{run['seconds']:.2f} s{nodes}"
        return f"{run['bound']:g} to {run['objective']:g}{nodes}"

    small = [
        [f"`{label}`", *(cell(name, label, _SHORT, wish) for name in _SMALL)]
        for label, wish in _WAYS.items()
    ]
    large = [["`rlt-bb`", *(cell(name, "rlt-bb", _LONG, {}) for name in _LARGE)]]
    return f"""\
A cell has the time to prove the optimum, or else the bound and the best makespan after {_SHORT} s,
and then the number of nodes. With 0 nodes the shaved root box was empty, or the one-machine bound
sufficed. Only `--published` is the paper's algorithm: the other runs of `rlt-bb` add shaving or
propagation, one-machine bounds and, unless `--no-improve` is given, tabu search.

{table(["--method", *(f"{name} ({OPTIMA[name]})" for name in _SMALL)], small)}

With {_LONG} s:

{table(["--method", *(f"{name} ({OPTIMA[name]})" for name in _LARGE)], large)}
"""


def heuristics(study: Study) -> str:
    shops = ("ft06", "la01", "la02", "la04", "ft10", "abz5")
    ways = {"shifting-bottleneck": {"method": "shifting-bottleneck"}}
    ways |= {name: {"formulation": name} for name in names.NONCONVEX}
    lines = []
    for label, wish in ways.items():
        runs = {name: study.schedule(name, **wish) for name in shops}
        cells = (
            f"{run['objective']:g} (+{run['objective'] / OPTIMA[name] - 1:.1%})"
            for name, run in runs.items()
        )
        lines.append([label, *cells, f"{sum(run['seconds'] for run in runs.values()):.1f}"])
    return f"""\
Makespans, and how far they are above the optimum. Each local solver has five starting points.

{table(["", *shops, "seconds"], lines)}
"""
