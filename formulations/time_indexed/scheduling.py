"""`tighten schedule` for the time-indexed formulations."""

import math

from formulations.offers import Request, Scheduled, enforced
from formulations.shop.shop import too_short
from formulations.time_indexed.cuts.separators import Cutting
from formulations.time_indexed.methods.iterative import Iteration
from formulations.time_indexed.models import Tasks
from formulations.time_indexed.models.printed import form
from tighten import LimitError
from tighten.plugin import Clock, until_stopped

_ITERATIVE_SECONDS = 100


def schedule(request: Request) -> Scheduled:
    shop, options, iterative = request.shop, request.options, request.method == "iterative"
    with Clock(request.time_limit or (_ITERATIVE_SECONDS if iterative else None)) as clock:
        with enforced():
            run = Iteration(Tasks.of(shop), *form(request.formulation), options["gap"] or 0)
        with until_stopped(), enforced():
            if iterative:
                run.refine(Cutting(request.cuts or ["job-clique"]), options["improve"])
            else:
                run.solve_directly()
    if not run.fits:
        if run.bound == math.inf:
            raise too_short(shop.horizon, "no schedule ends by then")
        raise LimitError(f"no schedule that ends by {shop.horizon} was found in the time given")
    steps = ", ".join(str(level["step"]) for level in run.levels)
    return Scheduled(
        run.best.schedule(),
        run.bound,
        "optimal" if run.within(0) else "feasible" if clock.left else "limit",
        history=run.history,
        extra={"levels": run.levels},
        remarks=[f"time steps: {steps}"] * (iterative and bool(steps)),
    )
