"""The Lagrangian duals beside JLP, at nodes where the bound is more than the longest job."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from formulations.disjunctive import names
from formulations.disjunctive.bounds.relaxation import Relaxation
from formulations.disjunctive.graph.job_shop import JobShop
from formulations.disjunctive.graph.windows import Windows
from formulations.disjunctive.methods.heuristics import shifting_bottleneck
from formulations.shop import Shop
from papers.cao.conic import conic_bound
from papers.cao.runs import Study, figure
from papers.leffler.markdown import table

_SOLVERS = ("jlp", "conic form", *names.DUALS)


def node(shop: Shop, share: float, seed: int = 0) -> Windows:
    """Windows in which a random share of the pairs has the order of the heuristic's schedule."""
    problem = JobShop(shop)
    starts = shifting_bottleneck(problem)
    signs = np.sign(np.diff(starts[problem.pairs]).ravel())
    order = signs * (np.random.default_rng(seed).random(len(signs)) < share)
    return replace(Windows.of(problem, problem.makespan(starts) + 1), order=order.astype("i1"))


def section(study: Study) -> str:
    lines = []
    for name, share in ((name, share) for name in ("ft06", "la01", "ft10") for share in (0.2, 0.5)):
        windows = node(study.shop(name), share)
        cells = [_timed(partial(_bound, solver, windows)) for solver in _SOLVERS]
        lines.append([name, f"{share:.0%}", windows.longest_path, *cells])
    return f"""\
At the root each dual gives the longest job, as JLP does. So here a share of the orders is fixed, as
at a node. A cell has the bound and its seconds. The conic form is JLP with h ≥ g², solved through
cvxpy.

{table(["shop", "fixed", "longest job", *_SOLVERS], lines)}

**The semidefinite cut adds nothing.** JLP bounds h from above only by the secant, which lies above
g² on the whole box. So any point of JLP stays feasible when h rises to the secant, and then has h ≥
g². JLP, the conic form and, by duality, all three duals have one value. The subgradient method only
comes near it, and takes longer than the LP.
"""


def _bound(solver: str, windows: Windows) -> float:
    return (
        conic_bound(windows) if solver == "conic form" else Relaxation(solver).value(windows).found
    )


def _timed(compute: Callable[[], float]) -> str:
    started = time.process_time()
    return f"{figure(compute(), 2)} ({time.process_time() - started:.2f})"
