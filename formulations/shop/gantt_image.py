"""A Gantt chart as an image file."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from formulations.shop.assignment import lanes
from formulations.shop.schedule import Schedule
from formulations.shop.shop import Shop
from formulations.shop.values import FilePath
from tighten import InputError
from tighten.plugin import doing, note, replacing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FORMATS = ("png", "svg", "pdf")
_HATCHES = ("", "//", "xx", "..", "\\\\", "oo", "++", "||", "--", "**")  # by speed
_LETTER_INCHES = 0.08


def image_format(path: FilePath) -> str:
    ending = Path(path).suffix.lower().removeprefix(".")
    if ending not in _FORMATS:
        raise InputError(f"cannot draw {path}: its name must end in .png, .svg or .pdf")
    return ending


def write_figure(figure: Figure, path: FilePath) -> None:
    with replacing(path) as draft:
        figure.savefig(draft, format=image_format(path), dpi=120)


def draw(figure: Figure, path: FilePath) -> None:
    """As `write_figure`, for a command."""
    doing(f"drawing {path}")
    write_figure(figure, path)
    note(f"wrote {path}")


def write_gantt(shop: Shop, schedule: Schedule, path: FilePath) -> None:
    """Draw the chart of `gantt_figure` into a file.

    Args:
        shop: The shop.
        schedule: A feasible schedule of it.
        path: It ends in .png, .svg or .pdf.

    Examples:
        >>> from formulations.energy import decompose, example1
        >>> write_gantt(example1(), decompose(example1()).schedule, "chart.svg")
    """
    write_figure(gantt_figure(shop, schedule), path)


def gantt_figure(shop: Shop, schedule: Schedule) -> Figure:
    """A Gantt chart as a matplotlib figure. Colours show jobs, and hatching speeds.

    Args:
        shop: The shop.
        schedule: A feasible schedule of it.

    Examples:
        >>> from formulations.energy import decompose, example1
        >>> gantt_figure(example1(), decompose(example1()).schedule).axes[0].get_xlabel()
        'time'
    """
    from matplotlib import colormaps
    from matplotlib.figure import Figure
    from matplotlib.patches import Patch
    from matplotlib.ticker import MaxNLocator

    rows, span = lanes(shop, schedule), schedule.makespan or 1
    palette = colormaps["Set3"]
    colours = {job.name: palette(i % palette.N) for i, job in enumerate(shop.jobs)}
    inches = max(8, min(span, 200) / 10)
    figure = Figure(figsize=(inches, min(1.2 + 0.4 * len(rows), 100)), layout="constrained")
    axes = figure.subplots()
    for y, lane in enumerate(rows):
        for entry in lane.entries:
            length, colour = entry.end - entry.start, colours[entry.job]
            hatch = _hatch(entry.speed)
            axes.barh(y, length, left=entry.start, color=colour, edgecolor="0.3", hatch=hatch)
            if length / span * inches > _LETTER_INCHES * (len(entry.job) + 1):
                plate = {"facecolor": colour, "edgecolor": "none", "pad": 1}
                name = axes.text(entry.start + length / 2, y, entry.job, size=8, bbox=plate)
                name.set(ha="center", va="center", parse_math=False)
    axes.set_yticks(range(len(rows)), [lane.title for lane in rows], parse_math=False)
    axes.set(xlabel="time", xlim=(0, span), ylim=(len(rows) - 0.5, -0.5))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    if any(len(machine.running_cost) > 1 for machine in shop.machines):
        keys = [
            Patch(facecolor="white", edgecolor="0.3", hatch=_hatch(speed), label=f"speed {speed}")
            for speed in sorted({entry.speed for entry in schedule})
        ]
        figure.legend(
            handles=keys, loc="outside upper right", ncols=5, frameon=False, handleheight=1.5
        )
    return figure


def _hatch(speed: int) -> str:
    return _HATCHES[speed % len(_HATCHES)]
