"""`derive`, and its result, which prints as a report."""

from collections.abc import Iterable, Mapping
from typing import Any

from polyhedra.operations.lattice import MAX_POINTS
from polyhedra.runtime import Clock
from tighten.discovery.discovery import Discovery, discover
from tighten.report.discovery import derivation_markdown, derivation_text
from tighten.sources.loading import Source

TIME_LIMIT = 40.0


class Derivation(Discovery):
    """The families that `derive` found, and how they fare on the `samples` that they came from."""

    def __repr__(self) -> str:
        return derivation_text(self)

    def _repr_markdown_(self) -> str:
        return derivation_markdown(self)


def derive(
    source: Source,
    samples: Iterable[Mapping[str, Any]] | None = None,
    /,
    *,
    time_limit: float = TIME_LIMIT,
    max_points: int = MAX_POINTS,
    **ranges: Any,
) -> Derivation:
    """Infer families from the hulls of small models, and check them exactly on other models.

    `source` is a function that builds a model, a pattern of file names, or a list of models. A
    range or a list gives a parameter several values; a tuple is one vector of data. `samples`
    lists combinations of values, for parameters that must fit each other.
    """
    with Clock(time_limit if time_limit > 0 else None):
        return discover(Derivation, source, samples, ranges, time_limit, max_points)
