"""The one place that chooses among the methods, and in which order they are tried."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Literal

from polyhedra.runtime import Clock, InputError, doing, time_left, until_stopped
from tighten.blocks.detection import Decomposition, decomposition
from tighten.blocks.structure import Block, Structure
from tighten.model import Model
from tighten.strengthening.changes import Change, applied
from tighten.strengthening.diagrams.flows import Sizes, flow_change
from tighten.strengthening.disjunctions import Limits, disjunction_change
from tighten.strengthening.judging import Judge, Trial, relaxed, trial_of
from tighten.strengthening.switches import switch_change
from tighten.strengthening.windows.choosing import SMALL_BLOCK
from tighten.strengthening.windows.facets import Effort, window_change

Goal = Literal["speed", "bound"]
Blocks = dict[int, Block]  # by their numbers
Method = Callable[[Structure, Blocks], Change]
GOALS = ("speed", "bound")

_FEW_ARCS = 4_000  # a flow of this size costs a solver next to nothing
_SHARE_FOR_COLUMNS = 1 / 4  # of the time left, for a method that adds them
_MOST_GROWTH = 8  # of the non-zeros, for speed
_FEW_NONZEROS = 30_000


@dataclass
class Strengthening:
    """What was done to a model. `bounds` are those of its LP, before and after each change."""

    original: Model
    changes: list[Change] = field(default_factory=list)
    bounds: list[float] = field(default_factory=list)
    reason: str = ""  # why nothing was changed
    stopped: str | None = None
    decomposition: Decomposition = field(default_factory=lambda: Decomposition([], []))

    @cached_property
    def structure(self) -> Structure:
        doing("finding the blocks")
        return Structure(self.original)

    def model(self) -> Model:
        return applied(self.original, self.changes)

    def keep(self, count: int, stopped: str | None) -> None:
        """Give up all but the first changes, since the work was stopped."""
        del self.changes[count:], self.bounds[count + 1 :]
        self.stopped = "the work was interrupted" if Clock().interrupted else stopped
        self.reason = "" if self.changes else self.stopped or self.reason


def strengthen(
    work: Strengthening, goal: Goal, same_variables: bool, trial: Trial | None = None
) -> None:
    """Fill in the work. If time runs out, it has the changes that had shown their worth."""
    if goal not in GOALS:
        raise InputError(f"there is no goal {goal!r}: choose {' or '.join(GOALS)}")
    with until_stopped():
        work.reason = _strengthen(work, goal, same_variables, trial)
    is_cut_short = not time_left() or any(change.is_cut_short for change in work.changes)
    work.keep(len(work.changes), "the time ran out" if is_cut_short else None)


def _strengthen(work: Strengthening, goal: Goal, same_variables: bool, trial: Trial | None) -> str:
    """Why no change is kept, if none is."""
    model, structure = work.original, work.structure
    if not work.decomposition.blocks:
        work.decomposition = decomposition(structure)
    if (first := relaxed(model)).status != "optimal":
        return f"its LP relaxation is {'not solved' if first.status == 'limit' else first.status}"
    work.bounds.append(first.objective)
    if not any(column.integer for column in structure.columns):
        return "it has no integer variable"
    if not model.objective.terms:
        return "it has no objective, so no bound can show a gain"
    if goal == "speed" and (trial := trial or trial_of(model)).status != "limit":
        return "HiGHS finishes it in a moment as it is"
    judge, blocks = Judge(model, first.objective, trial), dict(enumerate(work.decomposition.blocks))
    nonzeros = len(model.matrix().values)
    for method in _methods(goal, same_variables, nonzeros, judge):
        if judge.model is not structure.model:
            structure, blocks = _carried_over(structure, blocks, judge.model)
        change = method(structure, blocks)
        size = sum(len(row.terms) for row in change.rows.values())
        if goal == "speed" and size > max(_MOST_GROWTH * nonzeros, _FEW_NONZEROS):
            continue
        if (bound := judge.accepted(change)) is not None:
            work.changes.append(change)
            work.bounds.append(bound)
        # A block with a hull needs no weaker method, nor for speed one whose hull did not pay.
        if change.columns and (bound is not None or goal == "speed"):
            blocks = {k: block for k, block in blocks.items() if k not in change.blocks}
        if not blocks:
            break
    return "no method adds enough to HiGHS's own cuts" if trial else "no method raises its LP bound"


def _carried_over(old: Structure, blocks: Blocks, model: Model) -> tuple[Structure, Blocks]:
    """The blocks in the changed model, with those of their rows that are left."""
    structure = Structure(model)
    places = {row.name: place for place, row in enumerate(structure.rows)}
    names = {k: [old.rows[row].name for row in block.rows] for k, block in blocks.items()}
    return structure, {
        k: structure.block(places[name] for name in own if name in places)
        for k, own in names.items()
    }


def _methods(goal: Goal, same_variables: bool, nonzeros: int, judge: Judge) -> Iterator[Method]:
    """In their order. For speed, what they add must stay in proportion to the model."""
    if goal == "speed":
        sizes = Sizes(_FEW_ARCS, most=max(_FEW_ARCS, 3 * nonzeros // 2), seconds_in_vain=0.3)
        limits = Limits(
            cases=range(3, 13), nonzeros=6 * nonzeros
        )  # solvers see two cases themselves
        effort = Effort(radii=(1, 2, 3), seconds_for_a_hull=0.4, growth=3)
    else:
        sizes = Sizes(10 * _FEW_ARCS, most=max(150_000, 5 * nonzeros), seconds_in_vain=5)
        limits = Limits(cases=range(2, 513), nonzeros=max(250_000, 6 * nonzeros))
        effort = Effort(radii=(1, 2, 3, 4), seconds_for_a_hull=1.5, growth=0)
        yield switch_change
    if not same_variables:
        yield partial(_of_large_blocks, partial(flow_change, sizes=sizes))
        yield partial(_of_large_blocks, partial(disjunction_change, limits=limits))
    yield partial(
        window_change, effort=effort, adds_columns=not same_variables, promises=judge.promises
    )


def _of_large_blocks(method: Method, structure: Structure, blocks: Blocks) -> Change:
    """A small block is one window, whose facets need no new columns."""
    large = {k: block for k, block in blocks.items() if len(block.columns) > SMALL_BLOCK}
    with Clock().share(_SHARE_FOR_COLUMNS):
        return method(structure, large)
