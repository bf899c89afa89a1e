"""Decision diagrams, and the flows over them.

Layer k has the arcs (tail, value, head) of variable k. Nodes are numbered in each layer, and the
paths run from node 0 of the first to node 0 behind the last. A unit flow is a convex combination
of paths, so its image is the convex hull of their points.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

from polyhedra.algebra.numbers import Number
from polyhedra.runtime import InputError
from tighten.model import Column, Constraint, Terms

Layers = list[list[tuple[int, int, int]]]
Node = tuple[int, int]  # its layer, and its number there

_MOST_VALUES = 10**5


class Arc(NamedTuple):
    """A path without a choice on it, and the `values` other than 0 that it gives to variables."""

    tail: Node
    head: Node
    values: tuple[tuple[int, int], ...]


def contracted(layers: Layers) -> list[Arc]:
    """Arcs with the same paths. A node goes if joining its ways in and out adds no arc."""
    arcs, waiting = [], {0: [Arc((0, 0), (0, 0), ())]}
    for k, layer in enumerate(layers):
        leaving: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for tail, value, head in layer:
            leaving[tail].append((value, head))
        arriving: dict[int, list[Arc]] = defaultdict(list)
        for node, ways in leaving.items():
            starts = waiting[node]
            if len(starts) * len(ways) > len(starts) + len(ways):
                arcs += starts
                starts = [Arc((k, node), (k, node), ())]
            for start in starts:
                for value, head in ways:
                    values = (*start.values, (k, value)) if value else start.values
                    arriving[head].append(Arc(start.tail, (k + 1, head), values))
        waiting = arriving
    return arcs + waiting[0]


def flow_rows(arcs: Sequence[Arc], flows: Sequence[str], names: Sequence[str]) -> list[Constraint]:
    """The source's row, the other nodes' but the sink's, and then one for each variable."""
    nodes: dict[Node, Terms] = {arc.tail: {} for arc in sorted(arcs)}
    sums: list[Terms] = [{name: -1} for name in names]
    for flow, (tail, head, values) in zip(flows, arcs, strict=True):
        nodes[tail][flow] = 1
        nodes.get(head, {})[flow] = -1
        for k, value in values:
            sums[k][flow] = value
    supplies = [1] + [0] * (len(nodes) + len(sums) - 1)
    return [
        Constraint(terms, b, b) for terms, b in zip([*nodes.values(), *sums], supplies, strict=True)
    ]


def checked_layers(
    entry: list[Any], columns: Sequence[Column], rows: Sequence[Constraint]
) -> Layers:
    """The layers, if their paths are exactly the integer points of the rows and bounds."""
    layers = [[_arc(arc) for arc in layer] if isinstance(layer, list) else [] for layer in entry]
    if not columns or len(layers) != len(columns):
        raise InputError("there must be one layer for each variable")
    heads = {0}
    for layer, (name, integer, lower, upper) in zip(layers, columns, strict=True):
        if not integer or lower is None or upper is None or upper - lower > _MOST_VALUES:
            raise InputError(f"{name} must be an integer with few values")
        if {tail for tail, _, _ in layer} != heads or len({arc[:2] for arc in layer}) < len(layer):
            raise InputError(f"the arcs of {name} must leave each node, once for a value")
        if not all(lower <= value <= upper for _, value, _ in layer):
            raise InputError(f"an arc leaves the bounds of {name}")
        heads = {head for _, _, head in layer}
    if heads != {0}:
        raise InputError("the paths must end in node 0")
    _compare(layers, columns, [side for row in rows for side in _sides(row, columns)])
    return layers


def _arc(entry: object) -> tuple[int, int, int]:
    if not isinstance(entry, list) or list(map(type, entry)) != [int] * 3:
        raise InputError("an arc must be three integers: its tail, its value and its head")
    return entry[0], entry[1], entry[2]


def _sides(row: Constraint, columns: Sequence[Column]) -> Iterator[tuple[Number, list[Number]]]:
    """Each as b and a, for a·x <= b."""
    for sign, limit in ((1, row.upper), (-1, row.lower)):
        if limit is not None:
            yield sign * limit, [sign * row.terms.get(column.name, 0) for column in columns]


def _compare(
    layers: Layers, columns: Sequence[Column], sides: list[tuple[Number, list[Number]]]
) -> None:
    """Walk all assignments at once. A state is a node, or None off the diagram, and the slacks.

    Slack beyond what the remaining variables can use is cut off, which changes no outcome.
    """
    domains = [range(math.ceil(x.lower or 0), math.floor(x.upper or 0) + 1) for x in columns]
    shares = [
        [sorted((a * d[0], a * d[-1])) for a, d in zip(row, domains, strict=True)]
        for _, row in sides
    ]
    least, most = ([sum(share[end] for share in row) for row in shares] for end in (0, 1))
    if any(limit < low for (limit, _), low in zip(sides, least, strict=True)):
        raise InputError("a path violates a row")
    states: set[tuple[int | None, tuple[Number, ...]]] = {
        (0, tuple(map(min, (b for b, _ in sides), most)))
    }
    for k, (layer, domain) in enumerate(zip(layers, domains, strict=True)):
        touched = [(i, row[k]) for i, (_, row) in enumerate(sides) if row[k]]
        for i, _ in touched:
            least[i], most[i] = least[i] - shares[i][k][0], most[i] - shares[i][k][1]
        heads: dict[tuple[int | None, int], int] = {
            (tail, value): head for tail, value, head in layer
        }
        earlier, states = states, set()
        for (node, slacks), value in product(earlier, domain):
            left, head = list(slacks), heads.get((node, value))
            for i, factor in touched:
                if (slack := left[i] - factor * value) < least[i]:
                    if head is not None:  # every node leads on to the end
                        raise InputError("a path violates a row")
                    break
                left[i] = min(slack, most[i])
            else:
                states.add((head, tuple(left)))
    if any(node is None for node, _ in states):
        raise InputError("the rows have a point that is no path")
