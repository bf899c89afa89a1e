"""Figure 4.2: what skipping values of Δ does to the gap that is closed."""

from dataclasses import replace
from pathlib import Path

from formulations.shop.gantt_image import write_figure
from formulations.time_indexed.bounding import gap_closed
from formulations.time_indexed.cuts.separators import THESIS_SKIP
from papers.leffler.markdown import percent, table
from papers.leffler.printed import PRINTED
from papers.leffler.runs import THESIS, Study

SKIPS = (0, 3, 10, 15, 20)

# The thesis's panels. On the other instances the skip changed nothing.
_PANELS = {
    "ti-make": ("sfjs10", "mfjs01", "mfjs02", "mfjs03", "mfjs05", "mfjs09"),
    "ti-tard": ("mfjs04", "mfjs05", "mfjs06", "mfjs07", "mfjs08", "mfjs09", "mfjs10"),
}
_LARGE = ("mfjs07", "mfjs08", "mfjs09", "mfjs10")

Curves = dict[tuple[str, str], list[tuple[float | None, str]]]


def curves(study: Study, large: bool) -> Curves:
    """For each formulation and instance, the piogap and the loop's end at each skip."""

    def point(formulation: str, name: str, skip: int) -> tuple[float | None, str]:
        run = study.loop(name, formulation, replace(THESIS, skip=skip))
        return gap_closed(run.before, run.after, study.best(name, formulation)), run.end

    return {
        (formulation, name): [point(formulation, name, skip) for skip in SKIPS]
        for formulation, names in _PANELS.items()
        for name in names
        if name in study.names and (large or name not in _LARGE)
    }


def values(found: Curves) -> str:
    marks = {"time limit": "†", "cut limit": "‡"}
    rows = (
        [
            f"{name} {formulation}",
            *(percent(gap) + marks.get(end, "") for gap, end in points),
            percent(_printed(formulation, name)),
        ]
        for (formulation, name), points in found.items()
    )
    return table(["problem", *(f"skip {skip}" for skip in SKIPS), "printed, skip 15"], rows)


def draw(found: Curves, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    titles = "Makespan (circles: printed)", "Tardiness, on generated due dates"
    panels = dict(zip(_PANELS, figure.subplots(1, 2), strict=True))
    for (formulation, name), points in found.items():
        axes = panels[formulation]
        [line] = axes.plot(SKIPS, [gap or 0 for gap, _ in points], ".-", label=name)
        if formulation == "ti-make":
            style = {"color": line.get_color(), "fillstyle": "none", "markersize": 9}
            axes.plot(THESIS_SKIP, _printed(formulation, name), "o", **style)
    for axes, title in zip(panels.values(), titles, strict=True):
        axes.set(title=title, xlabel="values of Δ skipped", ylabel="piogap, %", xticks=SKIPS)
        if axes.lines:
            axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    write_figure(figure, str(path))


def _printed(formulation: str, name: str) -> float | None:
    one = PRINTED[name]
    if formulation == "ti-tard":
        return one.tardiness_piogap
    return gap_closed(one.before, one.after, one.best)
