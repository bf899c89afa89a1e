"""`analyze`, and its result, which prints as a report."""

from polyhedra.operations.lattice import MAX_POINTS
from polyhedra.runtime import Clock
from tighten.analysis.hull import ModelHull
from tighten.bridges.libraries import AnyModel, as_model
from tighten.report.analysis import analysis_latex, analysis_text


class Analysis(ModelHull):
    """What `analyze` returns. Unless it is `complete`, other facets may be missing."""

    def __repr__(self) -> str:
        return analysis_text(self)

    def _repr_latex_(self) -> str:
        return analysis_latex(self)


def analyze(
    model: AnyModel,
    *,
    route: str = "enumerate",
    max_points: int = MAX_POINTS,
    engine: str = "native",
    symmetry: bool = True,
    time_limit: float | None = None,
) -> Analysis:
    """The exact hull of the model's feasible points, and how its rows compare with it.

    The route "vertices" takes only the integral vertices of the relaxation. That can miss points
    when an integer variable is not binary, which `true_hull` and `missed_point` then say. The time
    limit, or Ctrl-C, leaves an analysis that is not `complete`.
    """
    with Clock(time_limit, keep=True):
        return Analysis(as_model(model), route, max_points, engine, symmetry=symmetry)
