"""Which blocks get a diagram, of which of their rows, and the flows that replace those rows."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from polyhedra.runtime import Clock, doing, until_stopped
from tighten.blocks.structure import Block, Pattern, Structure
from tighten.certificates.checker.flows import Arc, Layers, contracted, flow_rows
from tighten.certificates.checker.format import row_entry
from tighten.certificates.checker.lifting import Flow, lifted
from tighten.model import Column, Constraint
from tighten.strengthening.changes import Change, Entry, fresh_names
from tighten.strengthening.diagrams.building import diagram, is_listed
from tighten.strengthening.diagrams.order import column_order

METHOD = "a flow over a decision diagram"

_LISTED_SHARE = 0.75  # of a block's rows; with fewer, the diagram would miss what matters
_LONG_SHARES = (1 / 2, 1 / 4, 1 / 8)  # of its variables: longer rows may be left outside
_FEW_LEVELS = 4  # a row with no more stays inside, however long it is
_NUMBERS_PER_ARC = 600  # in the states, before they are merged


class Sizes(NamedTuple):
    """Arcs of all blocks: up to which a diagram is exact, and that there may be at all.

    The search ends once the diagrams that came out too large have taken `seconds_in_vain`.
    """

    exact: int
    most: int
    seconds_in_vain: float = math.inf


class Diagram(NamedTuple):
    """Its rows and its columns, in their order, are places in each copy of a pattern."""

    rows: list[int]
    columns: list[int]
    layers: Layers
    arcs: list[Arc]


def flow_change(structure: Structure, blocks: dict[int, Block], sizes: Sizes) -> Change:
    """Flows for the integer blocks. If time runs out, for those that were finished."""
    listed = list(map(is_listed, structure.columns))
    parts: dict[frozenset[int], int] = {}
    for number, block in blocks.items():
        rows = [k for k in block.rows if all(listed[j] for j in structure.rows[k].columns)]
        if len(rows) >= _LISTED_SHARE * len(block.rows) and not _is_its_own_hull(structure, rows):
            parts[frozenset(rows)] = number
    patterns = structure.patterns(structure.block(sorted(rows)) for rows in parts)
    patterns.sort(key=lambda one: len(one.copies[0].columns))  # failures come last
    found: list[tuple[Pattern, Diagram]] = []
    waiting, spare = sum(len(copy.columns) for one in patterns for copy in one.copies), sizes.most
    width, in_vain = waiting, 0.0
    with until_stopped():
        for done, pattern in enumerate(patterns):
            doing(f"decision diagram {done + 1} of {len(patterns)}")
            own, clock = len(pattern.copies[0].columns), Clock()
            # A block may take twice its share, as the blocks differ.
            most = min(2 * own / waiting, 1 / len(pattern.copies)) * spare
            if one := _fitting(pattern, sizes.exact * own / width, most):
                found.append((pattern, one))
                spare -= len(one.arcs) * len(pattern.copies)
            elif (in_vain := in_vain + clock.elapsed) > sizes.seconds_in_vain:
                break
            waiting -= own * len(pattern.copies)
    change = _flows(structure, found)
    change.blocks = {parts[frozenset(copy.rows)] for one, _ in found for copy in one.copies}
    return change


def diagram_of(pattern: Pattern, rows: Sequence[int], most_arcs: float) -> Diagram | None:
    """The diagram of the rows at these places, unless it is too large."""
    structure, copy = pattern.structure, pattern.copies[0]
    order = column_order(structure, own := [copy.rows[place] for place in rows])
    constraints = [structure.model.rows[structure.rows[row].name] for row in own]
    columns = [structure.columns[j] for j in order]
    if layers := diagram(
        columns, constraints, _NUMBERS_PER_ARC * max(most_arcs, len(order) * len(rows) / 8)
    ):
        places = {column: place for place, column in enumerate(copy.columns)}
        found = Diagram(list(rows), [places[j] for j in order], layers, contracted(layers))
        return found if len(found.arcs) <= most_arcs else None
    return None


def _is_its_own_hull(structure: Structure, rows: list[int]) -> bool:
    return len(rows) == 1 and {*structure.rows[rows[0]].values} <= {1, -1}


def _fitting(pattern: Pattern, exact: float, most: float) -> Diagram | None:
    """Long counting rows multiply the states and add little, so a large diagram leaves them out."""
    copy = pattern.copies[0]
    lengths = [len(pattern.structure.rows[row].columns) for row in copy.rows]
    best = diagram_of(pattern, range(len(lengths)), most)
    if best and len(best.arcs) <= exact:
        return best
    counts = [_levels(pattern.structure, row) > _FEW_LEVELS for row in copy.rows]
    shorter = (
        tuple(
            k
            for k, length in enumerate(lengths)
            if length <= share * len(copy.columns) or not counts[k]
        )
        for share in _LONG_SHARES
    )
    for rows in dict.fromkeys(shorter):
        if _LISTED_SHARE * len(lengths) <= len(rows) < len(lengths):
            relaxed = diagram_of(pattern, rows, len(best.arcs) - 1 if best else most)
            if relaxed or best:
                return relaxed or best
    return best


def _levels(structure: Structure, place: int) -> float:
    """About how many different slacks the row can have on its way."""
    row = structure.rows[place]
    shares = [
        sorted(value * (end or 0) for end in structure.columns[j][2:])
        for j, value in zip(row.columns, row.values, strict=True)
    ]
    least, most = (sum(share[end] for share in shares) for end in (0, 1))
    limits = (limit for limit in (row.lower, row.upper) if limit is not None)
    widths = (min(limit - least, most - limit) for limit in limits)
    return float(max(widths, default=0) / min(max(value, -value) for value in row.values)) + 1


def _flows(structure: Structure, found: list[tuple[Pattern, Diagram]]) -> Change:
    model, change = structure.model, Change(METHOD)
    arc_names, row_names = fresh_names("arc", model), fresh_names("flow", model)
    flows: dict[str, Flow] = {}
    steps: list[tuple[Entry, list[str]]] = []  # each with the rows that it replaces

    def take(step: Entry, old: list[str], columns: list[Column], rows: list[Constraint]) -> None:
        steps.append((step, old))
        change.dropped += old
        change.columns += columns
        change.rows |= {next(row_names): row for row in rows}

    for pattern, (rows, order, layers, arcs) in found:
        for copy in pattern.copies:
            names = [structure.names[copy.columns[place]] for place in order]
            if not flows.keys().isdisjoint(names):  # the blocks of a file may overlap
                continue
            flow = Flow(
                {name: k for k, name in enumerate(names)}, {next(arc_names): arc for arc in arcs}
            )
            flows |= dict.fromkeys(names, flow)
            step = {"step": "flow", "variables": names, "layers": layers, "arcs": list(flow.arcs)}
            old = [structure.rows[copy.rows[place]].name for place in rows]
            columns = [Column(name, False, 0, 1) for name in flow.arcs]
            take(step, old, columns, flow_rows(arcs, list(flow.arcs), names))
    near = {row for name in flows for row in structure.rows_of[structure.position[name]]}
    gone = set(change.dropped)
    for name in (structure.rows[row].name for row in sorted(near)):
        if name not in gone and (new := lifted(model.rows[name], model.columns, flows, arc_names)):
            take({"step": "lift", "columns": [column.name for column in new[0]]}, [name], *new)

    def evidence() -> Iterator[Entry]:
        for step, old in steps:
            rows = [row_entry(model.rows[name]) for name in old]
            yield step | ({"rows": rows} if step["step"] == "flow" else {"row": rows[0]})

    change.evidence = evidence
    return change
