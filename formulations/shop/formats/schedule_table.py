"""A schedule as a CSV table."""

import csv
import io
from dataclasses import astuple, fields

from formulations.shop.assignment import assign_machines
from formulations.shop.schedule import Entry, Schedule
from formulations.shop.shop import Shop
from formulations.shop.values import FilePath
from tighten.plugin import write_text


def write_schedule(shop: Shop, schedule: Schedule, path: FilePath) -> None:
    """Write a row for each entry. The column `unit` numbers the machines of a type from 1.

    Args:
        shop: The shop.
        schedule: A feasible schedule of it.
        path: The CSV file.

    Examples:
        >>> from formulations.energy import decompose, example1
        >>> write_schedule(example1(), decompose(example1()).schedule, "schedule.csv")
    """
    units = {
        entry: unit
        for loads in assign_machines(shop, schedule).values()
        for unit, load in enumerate(loads, start=1)
        for entry in load
    }
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerow([*(field.name for field in fields(Entry)), "unit"])
    for entry in schedule:
        job, machine, *numbers = astuple(entry)
        table.writerow([_inert(job), _inert(machine), *numbers, units.get(entry, 1)])
    write_text(path, [text.getvalue()])


def _inert(name: str) -> str:
    """Spreadsheets would run a name such as =A1 as a formula."""
    return f"'{name}" if name.lstrip().startswith(tuple("=+-@")) else name
