"""How the commands show results: tables as plain text, and plots as matplotlib figures."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from formulations.offers import Progress

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def table(rows: Iterable[Iterable[object]]) -> str:
    cells = [list(map(str, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def convergence_figure(history: Sequence[Progress], objective: str) -> Figure:
    """The best bound and the best schedule over time."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for label, column in (("best schedule", 2), ("lower bound", 1)):
        if known := [
            (point.seconds, point[column]) for point in history if point[column] is not None
        ]:
            axes.step(*zip(*known, strict=True), where="post", marker=".", label=label)
    axes.set(xlabel="seconds", ylabel=objective)
    axes.legend()
    return figure


def comparison_figure(rows: Sequence[Mapping[str, Any]]) -> Figure:
    """Bound, gap closed, time and size from the JSON rows of `compare`, a bar for each instance."""
    from matplotlib.figure import Figure

    labels = list(dict.fromkeys(row["label"] for row in rows))
    instances = list(dict.fromkeys(row["instance"] for row in rows))
    height = 1.5 + len(labels) * (0.15 + 0.12 * len(instances))
    figure = Figure(figsize=(12, min(height, 40)), layout="constrained")
    titles = {"bound": "bound", "gap_closed": "gap closed", "seconds": "seconds", "rows": "rows"}
    panels = figure.subplots(1, len(titles), sharey=True, squeeze=False)[0]
    thickness = 0.8 / len(instances)
    for axes, (key, title) in zip(panels, titles.items(), strict=True):
        for place, instance in enumerate(instances):
            own = [row for row in rows if row["instance"] == instance]
            values = [(row["size"] or {}).get(key) or row.get(key) or 0 for row in own]
            places = [labels.index(row["label"]) - 0.4 + (place + 0.5) * thickness for row in own]
            axes.barh(places, values, thickness, label=instance.replace("$", r"\$"))
        axes.set(xlabel=title, xscale="symlog" if key == "rows" else "linear")
    panels[1].xaxis.set_major_formatter("{x:.0%}")
    panels[0].set_yticks(range(len(labels)), labels)
    panels[0].invert_yaxis()
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure
