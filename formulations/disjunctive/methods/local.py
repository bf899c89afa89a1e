"""Local solvers for the continuous forms. Each raises the price of violating the products.

Their points need not be feasible. The orders of a point's starts pick one convex piece of the
feasible set, and the earliest starts in those orders are the least point of it: a local optimum.
"""

from functools import partial

import numpy as np
from scipy.optimize import Bounds, OptimizeResult, minimize
from threadpoolctl import threadpool_limits

from formulations.disjunctive.graph import Floats
from formulations.disjunctive.models.continuous import Quadratic
from tighten.plugin import LinearProgramme, time_left

_PENALTIES = np.geomspace(1e-3, 1e2, 11)
_ITERATIONS = 200
_PRICES = np.geomspace(1e-3, 1e3, 25)


def penalty_method(form: Quadratic, start: Floats, unit: float) -> Floats:
    """Nepomiastchy's method: squared violations join the objective. `unit` is a typical time."""
    lp = LinearProgramme(form.model)
    problem, rows = lp.problem, lp.matrix
    columns, to_left, to_right = rows.T, form.left.matrix.T, form.right.matrix.T

    def penalised(scaled: Floats, penalty: float) -> tuple[float, Floats]:
        sums = rows @ (point := scaled * unit)
        excess = (sums - sums.clip(problem.row_lower, problem.row_upper)) / unit
        one, other = form.left.at(point) / unit, form.right.at(point) / unit
        short = penalty * np.minimum(0, one * other)
        weight = max(1, 10 * penalty)
        value = problem.cost @ scaled + (weight * excess @ excess + short @ short / penalty) / 2
        slope = weight * (columns @ excess) + to_left @ (short * other) + to_right @ (short * one)
        return value, problem.cost + slope

    def stop_if_late(intermediate_result: OptimizeResult) -> None:
        if not time_left():
            raise StopIteration

    scaled, limits = start / unit, Bounds(problem.lower / unit, problem.upper / unit)
    descend = partial(minimize, method="L-BFGS-B", jac=True, bounds=limits, callback=stop_if_late)
    with threadpool_limits(1):  # on a busy machine, BLAS's threads make it ten times slower
        for penalty in _PENALTIES:
            scaled = descend(penalised, scaled, (penalty,), options={"maxiter": _ITERATIONS}).x
    return scaled * unit


def successive_lps(form: Quadratic, start: Floats, unit: float) -> Floats:
    """For Rogers's form: the sum of the products joins the objective, by its tangent."""
    lp, left, right = LinearProgramme(form.model, "primal"), form.left, form.right
    cost, point = lp.problem.cost.copy(), start
    for price in _PRICES:
        slope = left.matrix.T @ right.at(point) + right.matrix.T @ left.at(point)
        lp.set_cost(cost - price / unit * slope)
        if (answer := lp.solve()).status != "optimal":
            break
        if form.products(answer.values).min(initial=0) > -1e-9 * unit**2:
            return answer.values
        point = (point + answer.values) / 2  # a full step would jump between two vertices
    return point
