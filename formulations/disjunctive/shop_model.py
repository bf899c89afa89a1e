"""A whole shop as a linear model."""

from collections.abc import Sequence

from formulations.disjunctive import names
from formulations.disjunctive.graph.job_shop import JobShop
from formulations.disjunctive.graph.windows import Windows
from formulations.shop import Shop
from formulations.shop.shop import too_short
from tighten import InputError, Model


def job_shop(shop: Shop, formulation: str = "manne", *, cuts: Sequence[str] = ()) -> Model:
    """A linear formulation under the shop's horizon, with those of the cuts that its LP needs."""
    from formulations.disjunctive.bounds.relaxation import Relaxation

    if formulation not in names.LINEAR:
        raise InputError(f"{formulation!r} is none of the formulations {', '.join(names.LINEAR)}")
    known, cuts = names.cuts_for(formulation), [cuts] if isinstance(cuts, str) else cuts
    for cut in (cut for cut in cuts if cut not in known):
        raise InputError(f"{formulation} has no cuts {cut!r}; it has {', '.join(known)}")
    relaxation = Relaxation.of(formulation, cuts, {})
    windows = relaxation.tightened(Windows.of(JobShop(shop), shop.horizon))
    if windows is None or windows.longest_path > shop.horizon:
        raise too_short(shop.horizon)
    return relaxation.model(windows)
