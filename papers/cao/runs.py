"""The study's shops, and its runs of `bound` and `schedule`."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from formulations.commands.running import BoundRun, ScheduleRun, run_bound, run_schedule
from formulations.offers import Wish
from formulations.shop import Shop, read_shop

# As JSPLIB lists them.
OPTIMA = {
    "ft06": 55,
    "la01": 666,
    "la02": 655,
    "la03": 597,
    "la04": 590,
    "la05": 593,
    "ft10": 930,
    "la16": 945,
    "abz5": 1234,
    "orb07": 397,
    "ft20": 1165,
    "ta01": 1231,
}


@dataclass(frozen=True)
class Study:
    instances: Path
    output: Path

    def shop(self, name: str, horizon: int | None = None) -> Shop:
        shop = read_shop(self.instances / name)
        return shop if horizon is None else replace(shop, horizon=horizon)

    def bound(self, name: str, horizon: int | None = None, **wish: Any) -> dict[str, Any]:
        given = Wish(horizon_given=horizon is not None, **wish)
        return _timed(run_bound, self.shop(name, horizon), given)

    def schedule(self, name: str, **wish: Any) -> dict[str, Any]:
        return _timed(run_schedule, self.shop(name), Wish(**wish))


def _timed(
    run: Callable[[Shop, Wish], BoundRun | ScheduleRun], shop: Shop, wish: Wish
) -> dict[str, Any]:
    started = time.process_time()
    return run(shop, wish).data() | {"seconds": time.process_time() - started}


def figure(value: float, digits: int = 1) -> str:
    return f"{value:.{digits}f}".rstrip("0").rstrip(".")
