"""Draws the README's picture from a real derivation: python -m examples.picture FILE.svg"""

import sys
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure

import tighten
from formulations.energy import single_part
from polyhedra.runtime import replacing
from tighten.families.checking import Instance
from tighten.report.pages.patterns import pattern
from tighten.report.pages.projection import projection

P, T = 3, 9
AXES = {"b": "beginning $b$", "delta[4] + delta[5] + delta[6]": r"$\delta_4 + \delta_5 + \delta_6$"}
BLUE, ORANGE, GREY = "#2563a8", "#b85a12", "#5d6878"


def picture() -> Figure:
    families = tighten.derive(single_part, p=range(2, 5), T=range(8, 12))
    weak = single_part(p=P, T=T)
    figure = Figure(figsize=(10.6, 3.9))
    draw_plane(figure.add_axes((0.06, 0.13, 0.25, 0.74)), weak, families)
    top = 0.87
    for family in families:
        top -= draw_family(figure, top, weak, family) + 0.075
    for left, heading in (
        (0.06, f"The model at $p$ = {P}, $T$ = {T}"),
        (0.345, "Constraints found, along time"),
        (0.61, "Their families"),
    ):
        figure.text(left, 0.94, heading, size=12)
    return figure


def draw_plane(axes: Any, weak: tighten.Model, families: tighten.Families) -> None:
    models = {"before": weak, "after": families.apply(weak)}
    found = projection(models, Instance(weak).points, [], list(AXES))
    assert found is not None
    plane = found["planes"]["0,1"]
    before, after, _ = map(np.array, plane["shapes"])
    axes.fill(*before.T, facecolor="#fbe3cd", edgecolor=ORANGE, label="LP relaxation")
    axes.fill(*after.T, facecolor="#cfe0f4", edgecolor=BLUE, label="with the families")
    axes.plot(*np.array(plane["dots"]).T, "k.", label="schedules")
    axes.set(**dict(zip(("xlabel", "ylabel"), AXES.values(), strict=True)), ylim=(-0.2, 4))
    axes.set_yticks(range(P + 1))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, fontsize=9, loc="upper right", labelspacing=0.2, borderpad=0)


def draw_family(figure: Figure, top: float, weak: tighten.Model, family: tighten.Family) -> float:
    """Its coefficients and its formula. Gives the height that they take."""
    grid = pattern(weak, [("", row) for row in family.rows(weak).values()])
    cells = np.array([line.coefficients[0] for line in grid.lines], float)
    height = 0.05 * len(cells)
    axes = figure.add_axes((0.345, top - height, 0.0195 * T, height))
    axes.set(xlim=(0, T), ylim=(len(cells), 0))
    axes.set_axis_off()
    for (y, x), value in np.ndenumerate(cells):
        colour = BLUE if value > 0 else ORANGE if value < 0 else "#eceff3"
        axes.barh(y + 0.5, 0.92, 0.92, left=x, color=colour, clip_on=False)
        if value:
            text = f"{value:g}".replace("-", "−")
            axes.text(x + 0.46, y + 0.55, text, color="white", size=7, ha="center", va="center")
    for y, line in enumerate(grid.lines):
        others = "".join(f"+ {strip.title} " for strip in grid.strips[1:])
        axes.text(T + 0.2, y + 0.55, f"{others}{line.relation} {line.side}", size=8, va="center")
    row, *ranges = family.latex().replace(r"\le ", r"\leq ").split(r"\qquad")
    middle = top - height / 2
    figure.text(0.61, middle, f"${row}$", size=12, va="center")
    for text in ranges:
        figure.text(0.99, middle + 0.01, f"${text}$", size=10, color=GREY, ha="right", va="center")
    return height


if __name__ == "__main__":
    style: Any = {"svg.hashsalt": "tighten", "mathtext.fontset": "cm"}
    with rc_context(style), replacing(sys.argv[1]) as draft:
        picture().savefig(draft, metadata={"Date": None})
