"""The section on the printed formulas that are false."""

from formulations.claims.flexible_part import PRINTED, flexible_part
from formulations.energy.models.stored_cuts import stored
from tighten import Families, Family
from tighten.families.storage import parse


def section() -> str:
    printed = Families(parse(PRINTED)[0])
    status, beginning = stored("part-status"), stored("beginning-time")
    return f"""\
## Two printed formulas are false

Each cuts off feasible schedules. Here `p[m, s]` is the duration on machine m at speed s, both
counted from 0.

**(16a)** fails where a slower speed takes more than p², as in Example 1.

{_refuted(printed["residue_at_most"], (2, 1))}

**(19)** fails at slower speeds, because it has x of the fastest speed where y belongs.

{_refuted(printed["beginning_time"], (3, 2))}

Below, "(16)" and "(19)" are these repairs, which `tighten prove` proves for all durations, given a
written description of a part's schedules. The first implies the printed (16b), which is valid.

```
{_stated(*status, *beginning)}
```
"""


def _refuted(family: Family, durations: tuple[int, ...]) -> str:
    return f"```\n{family.check(flexible_part, p=[(durations,)], T=10)}\n```"


def _stated(*families: Family) -> str:
    return "\n".join(repr(family).splitlines()[1].strip() for family in families)
