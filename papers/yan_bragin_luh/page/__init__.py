"""The results page. Every figure of ours in it is computed."""

from typing import Any

from papers.yan_bragin_luh.page import example1, figure4, misprints, table2

_OPENING = """\
# Yan, Bragin and Luh, reproduced

B. Yan, M. A. Bragin and P. B. Luh, "Tightened Formulation and Resolution of Energy-Efficient
Job-Shop Scheduling". `python -m papers.yan_bragin_luh` runs the experiments in about ten
minutes, and writes this page. `--only NAME` runs one of them, and `--only page` none.

**Only Example 1 has the paper's data.** That of Examples 2 and 3 is not printed, so those
experiments run on generated shops, and no cost or time of ours can be compared with a printed one.
The paper used CPLEX 12.8 on a Xeon E-2286M.
We use HiGHS 1.16 on one of the 2 cores of an AMD EPYC, and
give processor time, from one run each.
"""


def results_page(results: dict[str, Any]) -> str:
    sections = example1.section(), misprints.section(), table2.section(results)
    return "\n".join([_OPENING, *sections, figure4.section(results)])
