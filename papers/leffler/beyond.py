"""What the thesis leaves to future work, and the speed of the loop."""

from collections.abc import Mapping
from dataclasses import replace
from statistics import mean

from formulations.time_indexed.bounding import gap_closed
from formulations.time_indexed.cuts.separators import OUR_RULES, Cutting
from papers.leffler.markdown import percent, table
from papers.leffler.printed import PRINTED
from papers.leffler.runs import OURS, THESIS, Study
from tighten.solving.loop import Rules

_COMPARED = [
    *((name, "ti-make") for name in ("sfjs10", "mfjs01", "mfjs02", "mfjs03", "mfjs05")),
    *((name, "ti-tard") for name in ("mfjs03", "mfjs04")),
]
_PATIENT = ("--time-limit", 600)  # so that a busy machine changes no result


def speed(study: Study) -> str:
    if "mfjs01" not in study.names:
        return "mfjs01 was left out."
    plain = replace(THESIS, rules=Rules(by_violation=False))
    runs = {
        "rows and columns generated, our rules": study.loop("mfjs01", "ti-make", OURS),
        "printed form, every violated cut at skip 15": study.loop(
            "mfjs01", "ti-make", plain, plain=True
        ),
    }
    least = min(run.seconds for run in runs.values())
    rows = []
    for how, run in runs.items():
        times = f"{run.seconds:.1f}", f"{run.seconds / least:.0f}", f"{max(run.separations):.3f}"
        rows.append([how, f"{run.after:.3f}", *times])
    return table(["mfjs01", "bound", "seconds", "ratio", "longest separation"], rows)


def building(study: Study) -> str:
    if "mfjs10" not in study.names:
        return "mfjs10 was left out."
    rows = []
    for formulation in ("ti-make-prec", "ti-make"):
        one = study.building("mfjs10", formulation)
        size = f"{one['columns']:,}", f"{one['nonzeros']:,}"
        rows.append([formulation, *size, f"{one['seconds']:.1f}", f"{one['bytes'] / 1e9:.2f}"])
    return table(["mfjs10 as printed", "variables", "non-zeros", "seconds", "peak GB"], rows)


def families(study: Study) -> str:
    lists = [["clique"], ["job-clique"], ["job-clique", "pair"], ["job-clique", "across"]]
    return _compared(study, {", ".join(names): Cutting(tuple(names)) for names in lists})


def selection(study: Study) -> str:
    ways = {
        "thesis": THESIS,
        "ours": OURS,
        "no dropping": replace(OURS, rules=replace(OUR_RULES, drop_after=None)),
        "cosine ≤ 0.9": replace(OURS, rules=replace(OUR_RULES, max_cosine=0.9)),
        "deepest 30": replace(OURS, rules=replace(OUR_RULES, per_round=30)),
    }
    return _compared(study, ways)


def precedence(study: Study) -> str:
    rows = []
    for name, formulation in _cases(study):
        weak = study.loop(name, f"{formulation}-prec", Cutting(("precedence",), Rules()))
        strong = study.loop(name, formulation, OURS)
        bounds = (f"{bound:.3f}" for bound in (weak.before, weak.after, strong.before))
        rows.append([f"{name} {formulation}", *bounds, sum(weak.cuts), f"{weak.seconds:.1f}"])
    return table(["problem", "(3.4)", "and (3.3e) separated", "(3.3e)", "cuts", "seconds"], rows)


def shrinking(study: Study) -> str:
    ways = {
        "`--no-shaving`": ["--no-shaving"],
        "`--no-shaving --cuts job-clique`": ["--no-shaving", "--cuts", "job-clique"],
        "default": [],
    }
    rows, shares = [], []
    for name in (name for name in study.names if name in list(PRINTED)[1:-2]):
        printed = PRINTED[name]
        fixed = "--formulation", "ti-make", "--horizon", printed.horizon, "--shrink-horizon"
        runs = [study.command("bound", name, *fixed, *way, *_PATIENT) for way in ways.values()]
        cells = [f"{run['bound']:g} in {run['cpu']:.1f} s" for run in runs]
        rows.append([name, printed.best, f"{printed.after:.3f}", *cells])
        bounds = [printed.after, *(run["bound"] for run in runs)]
        shares.append([gap_closed(printed.before, one, printed.best) or 0 for one in bounds])
    means = (percent(mean(column)) for column in zip(*shares, strict=True))
    return table(["problem", "z*", "thesis", *ways], [*rows, ["mean piogap", "", *means]])


def iterative(study: Study) -> str:
    rows = []
    for name in (name for name in study.names if name in list(PRINTED)[:8]):
        cells = []
        for way in ("--no-improve", "--improve"):
            run = study.command("schedule", name, "--method", "iterative", way)
            steps = ", ".join(str(level["step"]) for level in run["levels"]) or "–"
            cells += [f"{run['objective']:g}, {run['status']}, in {run['cpu']:.1f} s", steps]
        rows.append([name, PRINTED[name].best, *cells])
    return table(["problem", "z*", "`--no-improve`", "time steps", "default", "time steps"], rows)


def _cases(study: Study) -> list[tuple[str, str]]:
    return [case for case in _COMPARED if case[0] in study.names]


def _compared(study: Study, ways: Mapping[str, Cutting]) -> str:
    rows = []
    for name, formulation in _cases(study):
        best, cells = study.best(name, formulation), []
        for cutting in ways.values():
            run = study.loop(name, formulation, cutting)
            closed = percent(gap_closed(run.before, run.after, best))
            late = "†" * (run.end == "time limit")
            cells.append(f"{closed}, {sum(run.cuts)} cuts, {run.seconds:.1f} s{late}")
        rows.append([f"{name} {formulation}", *cells])
    return table(["problem", *ways], rows)
