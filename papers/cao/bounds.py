"""LP bounds: of the formulations, of the cuts, and of the tightened windows."""

from statistics import mean
from typing import Any

from formulations.commands.displays import comparison_figure
from formulations.disjunctive import names
from formulations.shop.gantt_image import write_figure
from papers.cao.runs import OPTIMA, Study, figure
from papers.leffler.markdown import table

_HORIZONS = {"ft06": 70, "la01": 666, "ft10": 930}
_AS_PRINTED = {"jlp": {"fixings": False}} | {name: {"all_triplets": True} for name in names.ATSP}
CUT_SHOPS = ("ft06", "la02", "la04", "ft10", "la16", "abz5", "orb07")


def formulations(study: Study) -> str:
    labels = [*names.LINEAR, *names.DUALS, "manne+all"]
    rows: list[dict[str, Any]] = []
    lines = []
    for instance, horizon in _HORIZONS.items():
        for label in labels:
            name, *cuts = label.split("+")
            row = study.bound(instance, horizon, formulation=name, cuts=tuple(cuts))
            weakest = rows[-1]["weakest"] if label != labels[0] else row["bound"]
            closed = max(0, row["bound"] - weakest) / (OPTIMA[instance] - weakest)
            rows.append(row | {"instance": instance, "label": label, "weakest": weakest})
            rows[-1]["gap_closed"] = closed
            whole = (
                ""
                if name not in _AS_PRINTED
                else figure(
                    study.bound(instance, horizon, formulation=name, options=_AS_PRINTED[name])[
                        "bound"
                    ],
                    4,
                )
            )
            size = (f"{count:,}" for count in row["size"].values())
            bounds = figure(row["bound"], 4), whole, f"{closed:.0%}", f"{row['seconds']:.2f}"
            lines.append([f"{instance}, {horizon}", label, *size, *bounds])
    write_figure(comparison_figure(rows), study.output / "bounds.png")
    header = ["shop, T", "formulation", "variables", "rows", "non-zeros", "bound", "unreduced"]
    return f"""\
These are the rows of `tighten compare`. "Unreduced" is the bound with every ordered triplet in Γ
(`--all-triplets`) and no order fixed (`--no-fixings`). The gap runs from Manne's bound to the
optimum.

![Bound, gap closed, time and rows of each formulation](bounds.png)

{table([*header, "gap closed", "seconds"], lines)}
"""


def cuts(study: Study) -> str:
    both = [(cut, f"reversed-{cut}") for cut in ("basic", "two-job", "half", "epsilon")]
    printed = ("basic", "half", "epsilon", "triangle")
    classical = tuple(cut for cut in names.rows_for("manne") if cut != "derived")
    choices = {
        "none": (),
        **{cut: (cut,) for cut in ("triangle", "two-job", "basic", "half", "epsilon")},
        **{f"{pair[0]}, also reversed": pair for pair in both},
        "the paper's four": printed,
        "derived": ("derived",),
        "all but derived": classical,
        "all": ("all",),
    }
    return f"""\
Manne's model with the optimum as T, after the loop has added every violated cut.

{bounds_table(study, choices)}
"""


def bounds_table(study: Study, choices: dict[str, tuple[str, ...]]) -> str:
    """The first choice is that from which the gap is measured."""
    runs = {
        label: [
            study.bound(name, OPTIMA[name], formulation="manne", cuts=cuts) for name in CUT_SHOPS
        ]
        for label, cuts in choices.items()
    }
    lines: list[list[object]] = []
    for label, row in runs.items():
        closed = mean(
            (run["bound"] - run["initial_bound"]) / (OPTIMA[name] - run["initial_bound"])
            for name, run in zip(CUT_SHOPS, row, strict=True)
        )
        seconds = f"{sum(run['seconds'] for run in row):.1f}"
        lines.append([label, *(figure(run["bound"]) for run in row), f"{abs(closed):.1%}", seconds])
    lines.append(["optimum", *(OPTIMA[name] for name in CUT_SHOPS), "", ""])
    return table(["cuts", *CUT_SHOPS, "mean gap closed", "seconds"], lines)


def root(study: Study) -> str:
    every = {"cuts": ("all",)}
    shrink: dict[str, Any] = {"shrink_horizon": True}
    ways: dict[str, dict[str, Any]] = {
        "none": {},
        "--cuts all": every,
        "--cuts all,shaving": {"cuts": ("all", "shaving")},
        "--cuts all,double-shaving": {"cuts": ("all", "double-shaving")},
        "--cuts all --shrink-horizon --no-shaving": shrink
        | every
        | {"options": {"shaving": False}},
        "--cuts all,propagation --shrink-horizon --no-shaving": shrink
        | {"cuts": ("all", "propagation"), "options": {"shaving": False}},
        "--shrink-horizon": shrink,
        "--cuts double-shaving --shrink-horizon": shrink | {"cuts": ("double-shaving",)},
    }
    lines = []
    for label, wish in ways.items():
        run = study.bound("ft10", None, formulation="manne", **wish)
        bound, seconds = figure(run["bound"]), f"{run['seconds']:.1f}"
        lines.append([f"`{label}`" if wish else label, run["horizon"], bound, seconds])
    return f"""\
`tighten bound ft10` with these options. The optimum is {OPTIMA["ft10"]}, and no run is told so: T
is the heuristics' makespan, and their time is included. The first four rows are each the value of
one LP. The others refute deadlines. Most of the strength comes from the windows, and little from
the rows.

{table(["options", "T", "bound", "seconds"], lines)}
"""
