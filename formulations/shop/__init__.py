"""Job shops and their schedules. Only the names exported here are public."""

from formulations.shop.assignment import assign_machines, assigned_standby
from formulations.shop.checker import Cost, check
from formulations.shop.formats.detection import read_shop
from formulations.shop.formats.other_libraries import as_shop
from formulations.shop.formats.schedule_table import write_schedule
from formulations.shop.formats.shop_json import write_shop
from formulations.shop.gantt_image import gantt_figure, write_gantt
from formulations.shop.gantt_text import gantt_text
from formulations.shop.generator import generate_shop, with_due_dates
from formulations.shop.schedule import Entry, Schedule
from formulations.shop.shop import Job, Machine, Shop

__all__ = [
    "Cost",
    "Entry",
    "Job",
    "Machine",
    "Schedule",
    "Shop",
    "as_shop",
    "assign_machines",
    "assigned_standby",
    "check",
    "gantt_figure",
    "gantt_text",
    "generate_shop",
    "read_shop",
    "with_due_dates",
    "write_gantt",
    "write_schedule",
    "write_shop",
]
