"""The primal of JLD2, stated apart from the product's rows: JLP with h >= g²."""

from formulations.disjunctive.graph.windows import Windows


def conic_bound(windows: Windows) -> float:
    import cvxpy

    shop, unit, open_ = windows.shop, windows.horizon, windows.order == 0
    (first, second), (earlier, later), p = shop.pairs.T, shop.arcs.T, shop.duration / unit
    low, high = (side / unit for side in windows.box())
    t, h, makespan = cvxpy.Variable(len(p)), cvxpy.Variable(open_.sum()), cvxpy.Variable()
    g, times = t[first] - t[second], cvxpy.multiply
    rows = [t >= windows.head / unit, t <= windows.latest / unit, g >= low, g <= high]
    rows += [makespan >= t + p, t[later] >= t[earlier] + p[earlier]]
    g, low, high, one, other = (x[open_] for x in (g, low, high, p[first], p[second]))
    rows += [h >= times(other - one, g) + one * other, h <= times(low + high, g) - low * high]
    rows += [cvxpy.square(g) <= h]
    return float(unit * cvxpy.Problem(cvxpy.Minimize(makespan), rows).solve(solver="CLARABEL"))
