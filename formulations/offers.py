"""How a package plugs into the commands `schedule`, `bound` and `compare`.

It has a module `offer` with an `OFFER`. Every command loads every offer, so that module only names
its solvers. They run under the command's clock. The commands check each schedule themselves.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal, NamedTuple

from formulations.shop import Schedule, Shop
from tighten import Model
from tighten.plugin import Clock, abruptly

# "cost" is weighted tardiness and energy together; "tardiness" is the first alone.
# "completion+tardiness" adds every job's end to it, as Leffler's models do.
Objective = Literal["cost", "makespan", "tardiness", "completion+tardiness"]

_GRACE = 0.4  # seconds; a loop that watches the clock, or HiGHS, has stopped by then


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


class Option(NamedTuple):
    """A flag of `commands/flags.py`, refused unless the formulation or the method is a taker."""

    flag: str
    takers: Sequence[str]
    help: str

    @property
    def name(self) -> str:
        return self.flag.removeprefix("--").replace("-", "_")


@dataclass(frozen=True, kw_only=True)
class Wish:
    """A command line. `options` holds only those of the packages' options that were given."""

    formulation: str | None = None
    method: str | None = None
    cuts: tuple[str, ...] = ()
    time_limit: float | None = None
    horizon_given: bool = False
    shrink_horizon: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Request(Wish):
    """A wish with all that it left open filled in, the defaults of the package's options too.

    `shop` has the horizon of `--horizon` if `horizon_given`, else the file's, else a safe one.
    """

    shop: Shop
    formulation: str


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

    `bound` and `schedule` name functions of a Request, which give Bounded and Scheduled.
    `compared` is what `compare` shows by default, each as NAME or NAME+CUT+CUT.
    """

    formulations: Sequence[Formulation]
    methods: Sequence[Method]
    bound: str
    schedule: str
    options: Sequence[Option] = ()
    compared: Sequence[str] = ()
    shops: Mapping[str, Callable[[], Shop]] = field(default_factory=dict)


@contextmanager
def enforced() -> Iterator[None]:
    """Work that has not ended by itself shortly after the time limit gets a LimitError anywhere."""
    clock = Clock()
    with Clock(clock.left + _GRACE, Clock.overtime()), abruptly(), clock:
        yield
