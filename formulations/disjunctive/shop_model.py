"""A whole shop as a linear model."""

from collections.abc import Sequence

from formulations.disjunctive import names
from formulations.disjunctive.graph import JobShop, Windows
from formulations.shop.shop import Shop, too_short
from tighten import InputError, Model


def job_shop(shop: Shop, formulation: str = "manne", *, cuts: Sequence[str] = ()) -> Model:
    """A linear model of the least makespan, under the shop's horizon.

    Args:
        shop: It has one machine and one speed for each operation.
        formulation: "manne", "jlp", or "atsp1" to "atsp4".
        cuts: As `--cuts` names them. The model gets those that its LP needs.

    Examples:
        >>> from formulations.shop import Job, Machine
        >>> shop = Shop([Machine("M")], [Job("A", [{"M": [3]}]), Job("B", [{"M": [2]}])], 9)
        >>> list(job_shop(shop).columns)
        ['t[0]', 't[1]', 'C', 'y[1,1,2]']
    """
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
