"""Built-in shops."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from formulations.shop import Job, Machine, Shop


def example1(*, fixed_speed: bool = False, part3_due: int = 10) -> Shop:
    """Yan, Bragin and Luh's Example 1, from their Table I. The default is their Figure 2.

    Args:
        fixed_speed: Machine 2 has only its slow speed, as in Figure 1.
        part3_due: Figure 3 has 7.

    Examples:
        >>> example1(fixed_speed=True).jobs[0].operations
        ({'M2': (3,)}, {'M1': (4,)})
    """
    speeds = slice(1 if fixed_speed else 2)
    costs = [Fraction("0.55"), Fraction("1.5")]
    machines = [
        Machine("M1", standby_cost=Fraction("0.12"), running_cost=[Fraction("0.5")]),
        Machine("M2", standby_cost=Fraction("0.14"), running_cost=costs[speeds]),
    ]
    jobs = [
        Job("P1", [{"M2": [3, 2][speeds]}, {"M1": [4]}], due=5, weight=10),
        Job("P2", [{"M1": [2]}, {"M2": [2, 1][speeds]}], due=4, weight=10),
        Job("P3", [{"M1": [4], "M2": [4, 2][speeds]}], due=part3_due, weight=1),
        Job("P4", [{"M1": [5], "M2": [5, 3][speeds]}], due=8, weight=10),
    ]
    return Shop(machines, jobs, horizon=10)


def constant_speed_shop() -> Shop:
    """Five jobs that compete for a mill. Each operation has one duration, as in `single_part`.

    Examples:
        >>> constant_speed_shop().jobs[0].operations
        ({'Mill': (4,)}, {'Saw': (2,)})
    """
    machines = [
        Machine("Saw", standby_cost=Fraction("0.1"), running_cost=[Fraction("0.5")]),
        Machine("Lathe", count=2, standby_cost=Fraction("0.1"), running_cost=[Fraction("0.5")]),
        Machine("Mill", standby_cost=Fraction("0.2"), running_cost=[1]),
    ]
    jobs = [
        Job("P1", [{"Mill": [4]}, {"Saw": [2]}], due=7, weight=2),
        Job("P2", [{"Lathe": [4]}, {"Mill": [3]}], due=8, weight=2),
        Job("P3", [{"Mill": [2]}, {"Lathe": [3]}], due=5, weight=3),
        Job("P4", [{"Lathe": [3]}, {"Saw": [3]}], due=5, weight=2),
        Job("P5", [{"Saw": [2]}, {"Mill": [4]}], due=6, weight=5),
    ]
    return Shop(machines, jobs, horizon=20)


BUILT_IN: dict[str, Callable[[], Shop]] = {
    "example1": example1,
    "example1-fixed-speed": partial(example1, fixed_speed=True),
    "example1-urgent": partial(example1, part3_due=7),
    "constant-speed": constant_speed_shop,
}
