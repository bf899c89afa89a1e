"""The rows that tie an operation's status to its beginning and completion, and their small models.

Slots run from 1 to T, and the operation occupies b..c. `status[t]` is 1 in those slots. Equation
numbers are those of Yan, Bragin and Luh, "Tightened Formulation and Resolution of Energy-Efficient
Job-Shop Scheduling".
"""

from collections.abc import Mapping, Sequence

from formulations.shop.values import vector, whole
from tighten import Constraint, LimitError, Linear, Model, Variable

Status = Mapping[int, Linear]

# Each one brings two rows with it, and together they take about a kilobyte.
_MAX_VARIABLES = 2_000_000


def completion_time(b: Linear, c: Linear, duration: Linear | int) -> Constraint:
    """(4)"""
    return c == b + duration - 1


def idle_after_completion(status: Status, c: Linear, T: int) -> dict[int, Constraint]:
    """(6), by slot."""
    return {t: t <= c + T * (1 - active) for t, active in status.items()}


def idle_before_beginning(status: Status, b: Linear, T: int) -> dict[int, Constraint]:
    """(7), by slot."""
    return {t: t >= b - T * (1 - active) for t, active in status.items()}


def processing_time(status: Status, duration: Linear | int) -> Constraint:
    """(8)"""
    return sum(status.values(), Linear()) == duration


def refuse_huge(variables: int, kind: str = "status") -> None:
    if variables > _MAX_VARIABLES:
        raise LimitError(
            f"the model would have more than {_MAX_VARIABLES:,} {kind} variables; "
            "use a shorter horizon or a coarser unit of time"
        )


def single_part(p: int = 3, T: int = 8) -> Model:
    """One operation, under the big-M rows (4) and (6) to (8).

    Args:
        p: Its duration.
        T: The slots are 1..T.

    Examples:
        >>> single_part(p=3, T=8).rows["completion_time"]
        Constraint(terms={'c': 1, 'b': -1}, lower=2, upper=2)
    """
    p, T = whole("p", p, least=1), whole("T", T, least=1)
    model = Model("single-part", p=p, T=T)
    _operation(model, "", p, T)
    return model


def part_with_speeds(p: Sequence[int] = (3, 2), T: int = 8, a: int = 0) -> Model:
    """One operation with a choice of speeds.

    Args:
        p: It takes p[s] slots if x[s] is 1.
        T: The slots are 1..T.
        a: It arrives after this slot, as in (10).

    Examples:
        >>> part_with_speeds(p=(3, 2), T=8).rows["completion_time"]
        Constraint(terms={'c': 1, 'b': -1, 'x[0]': -3, 'x[1]': -2}, lower=-1, upper=-1)
    """
    p, T, a = vector("p", p, least=1), whole("T", T, least=1), whole("a", a, least=0)
    model = Model("part-with-speeds", p=p, T=T, a=a)
    beginning, _ = _operation(model, "", _chosen(model, "", p), T)
    model.add("arrival", beginning >= a + 1)
    return model


def two_operations(p: Sequence[int] = (3, 2), q: Sequence[int] = (2, 1), T: int = 8) -> Model:
    """Two operations in a row. The names of the second end in _next.

    Args:
        p: The first's duration at each speed.
        q: The second's.
        T: The slots are 1..T.

    Examples:
        >>> two_operations(p=(3, 2), q=(2,), T=8).rows["precedence"]
        Constraint(terms={'b_next': 1, 'c': -1}, lower=1, upper=None)
    """
    p, q, T = vector("p", p, least=1), vector("q", q, least=1), whole("T", T, least=1)
    model = Model("two-operations", p=p, q=q, T=T)
    _, completion = _operation(model, "", _chosen(model, "", p), T)
    beginning, _ = _operation(model, "_next", _chosen(model, "_next", q), T)
    model.add("precedence", beginning >= completion + 1)
    return model


def _chosen(model: Model, suffix: str, durations: Sequence[int]) -> Linear:
    x = model.binary(f"x{suffix}", range(len(durations)))
    model.add(f"one_speed{suffix}", sum(x.values()) == 1)
    return sum((p * x[s] for s, p in enumerate(durations)), Linear())


def _operation(
    model: Model, suffix: str, duration: Linear | int, T: int
) -> tuple[Variable, Variable]:
    refuse_huge(T)
    delta = model.binary(f"delta{suffix}", range(1, T + 1))
    b = model.integer(f"b{suffix}", lower=1, upper=T)
    c = model.integer(f"c{suffix}", lower=1, upper=T)
    model.add(f"completion_time{suffix}", completion_time(b, c, duration))
    model.add(f"idle_after_completion{suffix}", idle_after_completion(delta, c, T))
    model.add(f"idle_before_beginning{suffix}", idle_before_beginning(delta, b, T))
    model.add(f"processing_time{suffix}", processing_time(delta, duration))
    return b, c
