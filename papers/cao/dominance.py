"""Which relaxation lies inside which, in exact arithmetic."""

from collections.abc import Iterator, Sequence
from itertools import permutations

from formulations.disjunctive import job_shop, names
from formulations.disjunctive.bounds.relaxation import Relaxation
from formulations.disjunctive.cuts.inequalities import CUTS
from formulations.disjunctive.graph.job_shop import JobShop
from formulations.disjunctive.graph.windows import Windows
from formulations.disjunctive.models.manne import manne
from formulations.shop import Job, Machine, Shop
from papers.cao.runs import Study
from papers.leffler.markdown import table
from tighten import Model
from tighten.certificates.prover.system import System
from tighten.reformulation.comparison import Difference, beyond_relaxation
from tighten.reformulation.pairs import Pair
from tighten.reformulation.projection import projection
from tighten.reformulation.rlt import rlt


def small_shop(routes: str, releases: Sequence[int], horizon: int) -> Shop:
    """Jobs are parted by commas, and A2 is two units of time on the machine A."""
    jobs = [
        Job(f"J{k}", [{step[0]: [int(step[1:])]} for step in route.split()], release=release)
        for k, (route, release) in enumerate(zip(routes.split(","), releases, strict=True))
    ]
    return Shop([Machine("A"), Machine("B")], jobs, horizon)


SHOPS = {
    "P": ("A2, A3, A4", (0, 1, 3), 12),
    "Q": ("A4 B3, A2, B2", (0, 3, 0), 9),
    "R": ("A2 B3, B2 A4, A3 B1", (0, 0, 0), 12),
    "S": ("A2, A3, A4, A1", (0, 1, 3, 2), 12),
}


def relaxations(shop: Shop) -> dict[str, Model]:
    windows = Windows.of(JobShop(shop), shop.horizon)
    cut = manne(windows)
    for family in (family for families in CUTS.values() for family in families):
        cut.add_family(family, cut.parts())
    return {
        "manne": job_shop(shop),
        "jlp, no fixings": Relaxation("jlp", fixings=False).model(windows),
        **{name: job_shop(shop, name) for name in ("jlp", *names.ATSP)},
        "manne+all": cut.model,
        "rlt(manne)": rlt(job_shop(shop)),
    }


def on_times(model: Model) -> Model:
    """The relaxation's projection on the starts and the makespan."""
    system, image = System.of(model), Model()
    kept = [*(f"t[{o}]" for o in model["t"]), "C"]
    for name in kept:
        image.continuous(name, lower=None)
    facts = projection(system, [system.places[name] for name in kept])
    image.add("row", [system.constraint(fact.form, fact.equation) for fact in facts])
    return image


def witnesses(models: dict[str, Model]) -> Iterator[tuple[tuple[str, str], Difference]]:
    """For each ordered pair, a point of the first that the second lacks, if there is one."""
    for inner, outer in permutations(models, 2):
        if found := beyond_relaxation(Pair.of(models[inner], models[outer], None)):
            yield (inner, outer), found


def section(_study: Study) -> str:
    first: dict[tuple[str, str], tuple[str, Difference]] = {}
    for label, data in SHOPS.items():
        images = {name: on_times(model) for name, model in relaxations(small_shop(*data)).items()}
        for pair, found in witnesses(images):
            first.setdefault(pair, (label, found))
    numbers: dict[tuple[str, str, str], int] = {}

    def cell(inner: str, outer: str) -> str:
        if (inner, outer) not in first:
            return "" if inner == outer else "⊆"
        label, found = first[inner, outer]
        point = ", ".join(str(found.point.get(name, 0)) for name in _times(label))
        return str(numbers.setdefault((label, f"({point})", f"`{found.row}`"), len(numbers) + 1))

    matrix = table(["", *images], [[a, *(cell(a, b) for b in images)] for a in images])
    shops = [[label, *data] for label, data in SHOPS.items()]
    points = [[number, *entry] for entry, number in numbers.items()]
    return f"""\
Everything here is exact. Each relaxation is projected on the starts t and the makespan C of four
small shops, in which `A2` is an operation of 2 units on the machine A. Operations count from 0, job
by job. `rlt(manne)` is general-purpose lifting: level 1 of the toolkit's RLT on Manne's model.

{table(["shop", "jobs", "releases", "T"], shops)}

⊆ says that the row's relaxation lies inside the column's on all four, which is no proof for
other shops. A number names a point of the row's that the column's lacks, which settles that the
row does not dominate the column in general.

{matrix}

{table(["witness", "shop", "(t, C)", "violates"], points)}

**JLP is Manne's LP.** Take a pair with durations p and q, whose difference of starts g runs from
α < 0 to β > 0. Eliminating h between (6d) and (6f) leaves (α + β + p − q) g ≥ αβ + pq. Eliminating
z between (1d) and (1e), each with its least K, leaves the same row. It cuts only if one order does
not fit the box. So JLP gains on Manne's model only by Remark 2's fixings.

**(11i) against (12).** In their own variables the variants differ even where their projections
agree:

{_in_own_variables()}

On ft10 the difference reaches the bound: in the first table, (12) gives a little less than (11i).
"""


def _times(label: str) -> list[str]:
    return [*(f"t[{o}]" for o in range(len(SHOPS[label][0].split()))), "C"]


def _in_own_variables() -> str:
    lines = []
    for pair in (names.ATSP[:2], names.ATSP[2:]):
        for label in "PS":
            found = dict(
                witnesses({name: job_shop(small_shop(*SHOPS[label]), name) for name in pair})
            )
            for inner, outer in permutations(pair):
                lines.append([label, f"{inner} ⊆ {outer}", *_verdict(found.get((inner, outer)))])
    return table(["shop", "claim", "the x and y of a witness, without zeros", "violates"], lines)


def _verdict(found: Difference | None) -> list[str]:
    if found is None:
        return ["none: the claim holds", ""]
    values = (f"{name}={value}" for name, value in found.point.items() if value and name[0] in "xy")
    return [f"`{' '.join(values)}`", f"`{found.row}`"]
