"""Which of the paper's rows are valid, and which are facets."""

from collections.abc import Iterable, Mapping

from formulations.disjunctive import job_shop, one_machine
from formulations.disjunctive.cuts.inequalities import CUTS, PRINTED
from formulations.disjunctive.models.atsp import ROWS, one_tour
from papers.cao.dominance import SHOPS, small_shop
from papers.cao.runs import Study
from papers.leffler.markdown import table
from tighten import Family, Model, check
from tighten.families.checking import Instance
from tighten.model import declare

# Durations, releases, tails and T.
MACHINES = [
    ((2, 3, 4), (0, 1, 3), (0, 2, 0), 30),
    ((2, 3, 4), (0, 1, 3), (0, 2, 0), 12),
    ((2, 3, 4, 5), (0, 1, 3, 2), (0, 2, 0, 1), 40),
    ((2, 3, 4, 5), (0, 0, 0, 0), (0, 0, 0, 0), 40),
    ((2, 3, 4, 5, 1), (0, 1, 3, 2, 4), (0, 2, 0, 1, 3), 40),
]


def section(_study: Study) -> str:
    data = [[number, *machine] for number, machine in enumerate(MACHINES, 1)]
    lifted = {f"({equation})": family for equation, family in ROWS.items()}
    cuts = [family for name in CUTS if name != "triangle" for family in CUTS[name]]
    named = {family.name: family for family in cuts if "reversed" not in family.name}
    named |= {f"{family.name}, for any special job": family for family in PRINTED}
    return f"""\
Each row is checked exactly against all vertices of the hull of one machine's schedules. A cell says
how many of a family's rows are facets; "equation" says that all are tight everywhere.

{table(["machine", "durations", "releases", "tails", "T"], data)}

The hull in x, y, f, t and C, with every ordered triplet in Γ:

{facet_table(lifted, (one_tour(*machine) for machine in MACHINES))}

(11l) and (11p) define a schedule. (11m) spans machines; on the shop R above it is {opening_row()}.

The cuts, on the hull in y, t and C:

{facet_table(named, (one_machine(*machine) for machine in MACHINES))}
"""


def opening_row() -> str:
    """The standing of (11m) among the points of JS-ATSP1 without it."""
    whole, rest = job_shop(small_shop(*SHOPS["R"]), "atsp1"), Model()
    for column in whole.columns.values():
        declare(rest, column)
    rows = dict(whole.rows)
    opening = rows.pop("some_job_opens[1]")
    rest.add("row", rows.values())
    verdict = check(rest, str(opening))
    if not verdict.valid:
        return "**false**"
    return f"valid, and {'a' if verdict.facet else 'no'} facet"


def facet_table(families: Mapping[str, Family], models: Iterable[Model]) -> str:
    instances = list(map(Instance, models))
    lines = [
        [name, *(_cell(one, family) for one in instances)] for name, family in families.items()
    ]
    lines.append(["dimension", *(str(one.points.dimension) for one in instances)])
    return table(["machine", *map(str, range(1, len(instances) + 1))], lines)


def _cell(instance: Instance, family: Family) -> str:
    verdict = instance.verdict(family._tree)
    faces = verdict.face_dimensions
    if not verdict.valid:
        return "**false**"
    if set(faces) == {verdict.dimension}:
        return "equation"
    return f"{faces.count(verdict.dimension - 1)} of {len(faces)}"
