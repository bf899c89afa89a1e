"""The section on Example 1."""

from formulations.shop import check, gantt_text
from papers.yan_bragin_luh.example1 import (
    BOTH_SPEEDS,
    CASES,
    FIGURE_2,
    Case,
    Result,
    charged_once,
    reproduce,
)
from papers.yan_bragin_luh.page.tables import row
from polyhedra.algebra.numbers import Number


def section() -> str:
    results = {case: reproduce(case) for case in CASES}
    table = "\n".join(_row(case, result) for case, result in results.items())
    shop, best = BOTH_SPEEDS.shop, results[BOTH_SPEEDS]
    figure = check(shop, FIGURE_2)
    return f"""\
## Example 1

The shop is that of Table I, with a horizon of 10 days. Tardiness and energy are those of the
schedule that HiGHS finds for the model (1) to (13), in dollars. A brute force that uses no model
lists every feasible schedule, and takes the least total cost under (13).

| case | feasible schedules | tardiness: printed | ours | energy: printed | ours \
| total: MILP | brute force |
| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
{table}

### The printed energy of {BOTH_SPEEDS.printed_energy} is wrong

No schedule costs so little: the least energy of all {best.feasible:,} is \
{_money(best.least_energy)}. The paper gives its energy
rates per day, and (13) multiplies them by the durations. This is the schedule that its text
describes for Figure 2, where the paper's speeds 1 and 2 are our 0 and 1:

```
{gantt_text(shop, FIGURE_2)}
```

Charging each of these operations its rate once, whatever its duration, gives \
{_money(charged_once(shop, FIGURE_2))}. Charged per
day they cost {_money(figure.energy)}, so under (13) that schedule is not optimal either. \
This one has the same tardiness,
and an energy of {_money(best.cost.energy)}:

```
{gantt_text(shop, best.schedule)}
```

The energy of 7, which the paper gives for the schedule found when energy is ignored, is also below
the least possible.
"""


def _row(case: Case, result: Result) -> str:
    cells = [
        case.title,
        f"{result.feasible:,}",
        case.printed_tardiness,
        str(result.cost.tardiness),
        case.printed_energy,
        *map(_money, (result.cost.energy, result.cost.total, result.least_total)),
    ]
    return row(cells)


def _money(amount: Number) -> str:
    return f"{float(amount):.2f}"
