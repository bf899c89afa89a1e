"""A Gantt chart for the terminal."""

import math
from fractions import Fraction
from itertools import count

from formulations.shop.assignment import Lane, lanes
from formulations.shop.schedule import Schedule
from formulations.shop.shop import Shop
from formulations.shop.values import whole

_FILLS = "-=#%@*+~&$"  # by speed
_MOST_COLUMNS_PER_UNIT = 8
_FEWEST_COLUMNS = 10


def gantt_text(shop: Shop, schedule: Schedule, *, width: int = 80) -> str:
    """A Gantt chart for the terminal. A bar's fill shows its speed.

    Args:
        shop: The shop.
        schedule: A feasible schedule of it.
        width: About how many columns it takes.

    Examples:
        >>> from formulations.energy import decompose, example1
        >>> gantt_text(example1(), decompose(example1()).schedule, width=50).splitlines()[0]
        'M1  [P2----][P1------------][P3------------]'
    """
    rows = lanes(shop, schedule)
    margin = max(len(lane.title) for lane in rows) + 2
    room = whole("width", width, least=1) - margin - len(str(schedule.makespan))
    scale = Fraction(max(room, _FEWEST_COLUMNS), schedule.makespan or 1)
    if scale > 1:
        scale = Fraction(min(math.floor(scale), _MOST_COLUMNS_PER_UNIT))
    lines = [lane.title.ljust(margin) + _bars(lane, scale) for lane in rows]
    lines.append(" " * margin + _axis(schedule.makespan, scale))
    if any(len(machine.running_cost) > 1 for machine in shop.machines):
        speeds = sorted({entry.speed for entry in schedule})
        lines.append(" " * margin + "  ".join(f"{_fill(s) * 2} speed {s}" for s in speeds))
    return "\n".join(line.rstrip() for line in lines)


def _bars(lane: Lane, scale: Fraction) -> str:
    line = ""
    for entry in lane.entries:
        left, right = math.floor(entry.start * scale), math.floor(entry.end * scale)
        line = line.ljust(left) + _bar(entry.job, _fill(entry.speed), right - left)
    return line


def _bar(name: str, fill: str, size: int) -> str:
    if size < 3:
        return "[" + fill if size == 2 else fill * size
    # A cut name could be that of another job, so it is shown whole or not at all.
    return "[" + (name if len(name) < size - 2 else "").ljust(size - 2, fill) + "]"


def _axis(end: int, scale: Fraction) -> str:
    round_numbers = (digit * 10**power for power in count() for digit in (1, 2, 5))
    step = next(step for step in round_numbers if step * scale >= len(str(end)) + 2)
    line = ""
    for time in range(0, end + 1, step):
        line = line.ljust(math.floor(time * scale)) + str(time)
    return line


def _fill(speed: int) -> str:
    return _FILLS[speed % len(_FILLS)]
