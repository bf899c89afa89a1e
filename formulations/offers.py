"""How a package plugs into the commands `schedule`, `bound` and `compare`.

It has a module `offer` with an `OFFER`. Every command loads every offer, so that module imports its
solvers inside its functions. The commands check each schedule, and compute its objective.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal, NamedTuple

import click

from formulations.shop import Schedule, Shop
from tighten import InputError, Model

# "cost" is weighted tardiness and energy together; "tardiness" is the first alone.
# "completion+tardiness" adds every job's end to it, as Leffler's models do.
Objective = Literal["cost", "makespan", "tardiness", "completion+tardiness"]


@dataclass(frozen=True)
class Formulation:
    """`refusal` says what in a shop it cannot model, or gives None."""

    name: str
    objective: Objective
    _: KW_ONLY
    cuts: Sequence[str] = ()
    shrinks_horizon: bool = False
    refusal: Callable[[Shop], str | None] = lambda _shop: None


@dataclass(frozen=True)
class Method:
    """The best of its formulations comes first. By default it is passed over unless it `suits`."""

    name: str
    formulations: Sequence[str]
    _: KW_ONLY
    takes_cuts: bool = False
    suits: Callable[[Shop], bool] = lambda _shop: True


@dataclass(frozen=True)
class Option:
    """An option of a package's own. It is refused unless the formulation or the method is a taker.

    Packages may declare the same flag, with the same type; each gets its own default.
    """

    parameter: click.Option
    takers: Sequence[str]
    commands: Sequence[Literal["bound", "schedule"]] = ("bound", "schedule")


def gap_option(help: str) -> click.Option:
    """`--gap`, which every package has. A 1 is refused, since it is likely to mean 1%."""

    def checked(_context: object, _option: object, gap: float | None) -> float | None:
        if gap is not None and not 0 <= gap < 1:
            raise InputError(f"--gap must be a fraction below 1, such as 0.01, not {gap:g}")
        return gap

    return click.Option(["--gap"], type=float, metavar="FRACTION", callback=checked, help=help)


@dataclass(frozen=True)
class Request:
    """What the user asks for.

    `shop` has the horizon of `--horizon` if `horizon_given`, else the file's, else a long and safe
    one. `options` has the package's options for this command by name, with their defaults.
    """

    shop: Shop
    formulation: str
    _: KW_ONLY
    method: str | None = None
    cuts: tuple[str, ...] = ()
    time_limit: float | None = None
    horizon_given: bool = False
    shrink_horizon: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)


class Size(NamedTuple):
    variables: int
    rows: int
    nonzeros: int

    @classmethod
    def of(cls, model: Model) -> "Size":
        return cls(len(model.columns), len(model.rows), len(model.matrix().values))


class Progress(NamedTuple):
    """A point of a convergence plot: the best bound and the best objective so far."""

    seconds: float
    bound: float | None
    objective: float | None = None


@dataclass(frozen=True, kw_only=True)
class Result:
    """`extra` joins the JSON, and `remarks` are lines under the text."""

    size: Size | None = None
    history: Sequence[Progress] = ()
    extra: Mapping[str, object] = field(default_factory=dict)
    remarks: Sequence[str] = ()


@dataclass(frozen=True)
class Bounded(Result):
    """The formulation's own bound, and that after cuts. The status tells whether time ran out."""

    initial_bound: float
    bound: float
    status: Literal["done", "limit"] = "done"


@dataclass(frozen=True)
class Scheduled(Result):
    """The status "feasible" is that of a method which ran to its end and proved no optimality."""

    schedule: Schedule
    bound: float | None
    status: Literal["optimal", "feasible", "limit"]


@dataclass(frozen=True, kw_only=True)
class Offer:
    """Formulations and methods come in the order in which they are picked by default.

    `compared` is what `compare` shows by default, each as NAME or NAME+CUT+CUT.
    """

    formulations: Sequence[Formulation]
    methods: Sequence[Method]
    bound: Callable[[Request], Bounded]
    schedule: Callable[[Request], Scheduled]
    options: Sequence[Option] = ()
    compared: Sequence[str] = ()
    shops: Mapping[str, Callable[[], Shop]] = field(default_factory=dict)
