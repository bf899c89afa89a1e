"""`derive` on one machine with start times, and what its families are worth."""

import tighten
from formulations.disjunctive import one_machine
from formulations.disjunctive.bounds.relaxation import Relaxation
from formulations.disjunctive.cuts.inequalities import CUTS
from formulations.disjunctive.graph.job_shop import JobShop
from formulations.disjunctive.graph.windows import Windows
from papers.cao.runs import OPTIMA, Study, figure
from papers.leffler.markdown import table
from tighten import Family
from tighten.reformulation.comparison import beyond_relaxation
from tighten.reformulation.pairs import Pair

_TWO = [
    {"p": (3, 5), "release": (0, 2), "tail": (4, 1), "T": 30},
    {"p": (7, 4), "release": (3, 1), "tail": (2, 5), "T": 33},
    {"p": (6, 9), "release": (2, 7), "tail": (3, 7), "T": 41},
    {"p": (5, 8), "release": (4, 3), "tail": (6, 2), "T": 37},
]
_THREE = [
    {"p": (3, 5, 7), "release": (0, 2, 1), "tail": (4, 1, 2), "T": 40},
    {"p": (8, 6, 11), "release": (5, 2, 4), "tail": (3, 7, 5), "T": 47},
]
_SECONDS = 60
_SHOPS = ("ft06", "la04", "ft10")


def section(study: Study) -> str:
    lines, remarks, seen = [], [], set()
    for label, samples in {"two jobs": _TWO, "two and three": _TWO + _THREE}.items():
        found = tighten.derive(one_machine, samples, time_limit=_SECONDS)
        rest = "the whole hull of every sample" if found.whole_hull else "part of the hulls"
        remarks.append(f"From {label} it finds {len(found)} families, which describe {rest}.")
        for family in (family for family in found if family.statement not in seen):
            seen.add(family.statement)
            implied = "yes" if is_implied(family) else "no"
            lines.append(
                [f"`{family.statement}`", family.status, implied, *_bounds(study, [family])]
            )
    lines.append(["`--cuts derived`", "", "", *_bounds(study, CUTS["derived"])])
    lines.append(["no cuts", "", "", *_bounds(study, [])])
    return f"""\
`tighten.derive` gets the model `one-machine` and no hint. {" ".join(remarks)}
Each search has {_SECONDS} s, so a slower machine may find less.

{table(["family", "status", "implied", *_SHOPS], lines)}

The bounds are those of Manne's model with that family alone, and with the optimum as T. "Implied"
says whether the rows of `--cuts derived,triangle` imply it, exactly, on a machine of four jobs.
`derived` has the families for starts and the makespan, each also reversed in time; of a family over
subsets it keeps the strongest member. [The table of cuts](#the-cuts) shows what it adds to the
others.
"""


def is_implied(family: Family) -> bool:
    machine = one_machine((2, 3, 4, 5), (0, 1, 3, 2), (7, 2, 0, 1), 40)
    ours, found = machine.copy(), machine.copy()
    for own in CUTS["derived"]:
        ours.add(own.name, own.rows(machine))
    for i, j, k in ((i, j, k) for i, j in ours["y"] for k in range(4) if k not in (i, j)):
        ours.add("triangle", ours["y"][i, j] + ours["y"][j, k] + ours["y"][k, i] <= 2)
    found.add("found", list(family.rows(machine).values()))
    return beyond_relaxation(Pair.of(ours, found, None)) is None


def _bounds(study: Study, families: list[Family]) -> list[str]:
    windows = (Windows.of(JobShop(study.shop(name)), OPTIMA[name]) for name in _SHOPS)
    return [figure(Relaxation("manne", families).value(one).found) for one in windows]
