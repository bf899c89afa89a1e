"""The runs of the study. Times are CPU seconds, as in the thesis."""

import io
import json
import math
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stdout
from dataclasses import dataclass, replace
from hashlib import sha256
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from formulations.shop import Shop, read_shop, with_due_dates
from formulations.time_indexed import time_indexed
from formulations.time_indexed.bounds.relaxation import Relaxation
from formulations.time_indexed.cuts.separators import THESIS_RULES, THESIS_SKIP, Cutting
from formulations.time_indexed.methods.plans import first_plan, polished
from formulations.time_indexed.models.printed import model_of, published
from formulations.time_indexed.models.programme import Programme
from formulations.time_indexed.models.tasks import Tasks
from papers.leffler.cache import Cache
from papers.leffler.printed import PRINTED, WITH_MEAN_PRECEDENCE
from tighten.cli import main
from tighten.plugin import Answer, LinearProgramme, cutting_planes
from tighten.solving.cuts import Cuts, Separator
from tighten.solving.problem import Floats

THESIS = Cutting(("clique",), THESIS_RULES, THESIS_SKIP)
OURS = Cutting(("clique",))

SECONDS = {"ti-make": 90, "ti-tard": 40}  # for a loop
_POLISHES = 8


@dataclass(frozen=True)
class Loop:
    """`after` is a Lagrangian bound if time ran out amid an LP."""

    before: float
    after: float
    end: str
    cuts: list[int]
    first_lp: float
    separations: list[float]
    seconds: float


@dataclass(frozen=True)
class Study:
    folder: Path
    cache: Cache
    names: tuple[str, ...]

    def path(self, name: str) -> Path:
        return self.folder / f"{name}.txt"

    def shop(self, name: str, formulation: str = "ti-make") -> Shop:
        shop = replace(read_shop(self.path(name)), horizon=PRINTED[name].horizon)
        return with_due_dates(shop) if "tard" in formulation else shop

    def loop(self, name: str, formulation: str, cutting: Cutting, plain: bool = False) -> Loop:
        """With `plain` the solver gets the whole printed model."""
        if name in WITH_MEAN_PRECEDENCE:
            formulation = formulation.removesuffix("-prec") + "-prec"
        limit = SECONDS[formulation.removesuffix("-prec")]
        return Loop(**self._cached(_loop, name, formulation, cutting, limit, plain))

    def best(self, name: str, formulation: str) -> float:
        if "make" in formulation:
            return PRINTED[name].best
        return float(self._cached(_annealed, name, formulation))

    def command(self, command: str, name: str, *options: object) -> Any:
        """Its JSON, with `cpu` seconds."""
        return self._cached(_command, name, command, *map(str, options))

    def building(self, name: str, formulation: str) -> Any:
        """In a process of its own, whose memory is then the model's."""
        return self._cached(_building, name, formulation)

    def _cached(self, run: Any, name: str, *arguments: object) -> Any:
        digest = sha256(self.path(name).read_bytes()).hexdigest()[:8]
        key = " ".join(map(str, (run.__name__[1:], name, digest, *arguments)))
        return self.cache.get(key, lambda: run(self, name, *arguments))


class _CpuLimited(Relaxation):
    """It stops at a time of the processor's, so that a busy machine changes no result."""

    def __init__(self, programme: Programme, end: float) -> None:
        super().__init__(programme)
        self._end = end

    def solve(self, time_limit: float = math.inf) -> Answer:
        while True:
            answer = super().solve(min(time_limit, max(self._end - time.process_time(), 0)))
            if answer.status != "limit" or time.process_time() >= self._end:
                return answer


def _loop(
    study: Study, name: str, formulation: str, cutting: Cutting, limit: float, plain: bool
) -> dict[str, Any]:
    started = time.process_time()

    def elapsed() -> float:
        return time.process_time() - started

    programme = published(study.shop(name, formulation), formulation)
    lp = LinearProgramme(model_of(programme)) if plain else _CpuLimited(programme, started + limit)
    solved: list[float] = []
    separating: dict[int, float] = {}

    def timed(separator: Separator) -> Separator:
        def separate(values: Floats) -> Cuts:
            cuts = separator(values)
            separating[len(solved)] = elapsed() - solved[-1]
            return cuts

        return separate

    separators = {key: timed(one) for key, one in cutting.separators(programme.windows).items()}
    outcome = cutting_planes(lp, separators, cutting.rules, lambda *_: solved.append(elapsed()))
    bounds = [one.bound for one in outcome.rounds]
    if isinstance(lp, Relaxation) and outcome.reason == "time limit":
        bounds.append(lp.bound)
    cuts = [one.added.total() for one in outcome.rounds if one.added]
    times = [*solved, elapsed()][0], list(separating.values()), elapsed()
    return vars(Loop(bounds[0], max(bounds), outcome.reason, cuts, *times))


def _annealed(study: Study, name: str, formulation: str) -> float:
    plan = first_plan(Tasks.of(study.shop(name, formulation)), "tardiness")
    for seed in range(_POLISHES):
        plan = polished(plan, "tardiness", seed, lambda: False)
    return plan.value("tardiness")


def _command(study: Study, name: str, command: str, *options: str) -> dict[str, Any]:
    started = time.process_time()
    with redirect_stdout(io.StringIO()) as output:
        main.main([command, str(study.path(name)), "--json", *options], standalone_mode=False)
    return {**json.loads(output.getvalue()), "cpu": time.process_time() - started}


def _building(study: Study, name: str, formulation: str) -> dict[str, float]:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_built, study.shop(name), formulation).result()


def _built(shop: Shop, formulation: str) -> dict[str, float]:
    started = time.process_time()
    model = time_indexed(shop, formulation)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return {
        "seconds": time.process_time() - started,
        "bytes": peak * (1 if sys.platform == "darwin" else 1024),
        "columns": len(model.columns),
        "nonzeros": len(model.matrix().values),
    }
