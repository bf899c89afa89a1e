"""From a shop to tasks, their windows, the rows over their starts, and the printed models."""

from formulations.time_indexed.models.programme import Aim, Programme
from formulations.time_indexed.models.runs import Runs
from formulations.time_indexed.models.tasks import Floats, Ints, Tasks
from formulations.time_indexed.models.windows import Windows, shaved

__all__ = ["Aim", "Floats", "Ints", "Programme", "Runs", "Tasks", "Windows", "shaved"]
