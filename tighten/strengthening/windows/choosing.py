"""The windows of a model: sets of rows around one variable or one row, small enough for a hull.

They are read from the matrix alone. Along a time index they are shifts of each other, and so equal.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from polyhedra.runtime import check_time
from tighten.blocks.structure import Block, Structure

MOST_COLUMNS = 40
_MOST_CONTINUOUS = 20
SMALL_BLOCK = 12  # columns


def usable_rows(structure: Structure, blocks: Iterable[Block]) -> set[int]:
    """Not those that only define a free variable, such as a cost: they would add no facet."""
    free = {j for j, x in enumerate(structure.columns) if x[1:] == (False, None, None)}
    idle = {own[0] for j in free if len(own := structure.rows_of[j]) == 1}
    rows = {row for block in blocks for row in block.rows} - idle
    return {row for row in rows if len(structure.rows[row].columns) <= MOST_COLUMNS}


def switching_pairs(structure: Structure, rows: Collection[int]) -> list[tuple[int, int]]:
    """Pairs of binaries that together, in several rows, decide what continuous variables do."""
    counts: Counter[tuple[int, ...]] = Counter()
    for row in (structure.rows[row] for row in rows):
        whole = tuple(j for j in row.columns if structure.columns[j].integer)
        counts[whole] += len(whole) == 2 < len(row.columns)
    binary = {j for j, x in enumerate(structure.columns) if x[1:] == (True, 0, 1)}
    return sorted((one[0], one[1]) for one, n in counts.items() if n > 1 and binary >= {*one})


class Windows:
    """`products` gives the column that stands for a pair of binaries, and joins their windows."""

    def __init__(
        self, structure: Structure, rows: set[int], products: dict[tuple[int, int], int]
    ) -> None:
        self._structure, self._products = structure, products
        self._whole = {j for j, column in enumerate(structure.columns) if column.integer}
        self._columns = {row: frozenset(structure.rows[row].columns) for row in rows}
        self._rows_of = [[row for row in own if row in rows] for own in structure.rows_of]
        self._starting: dict[int, list[int]] = {}
        for row in rows:
            self._starting.setdefault(structure.rows[row].columns[0], []).append(row)
        self._partners: dict[int, list[int]] = {}
        for first, second in products:
            self._partners.setdefault(first, []).append(second)

    def around(self, blocks: Iterable[Block], radius: int) -> Iterator[Block]:
        """Each window reaches this many rows away from its continuous variable or its row."""
        for block in blocks:
            spans = {frozenset(block.columns)} if len(block.columns) <= SMALL_BLOCK else set()
            spans = spans or set(self._spans(block, radius))
            for span in _maximal([span for span in spans if len(span) <= MOST_COLUMNS]):
                check_time()
                if window := self._closed(span):
                    yield window

    def _spans(self, block: Block, radius: int) -> Iterator[frozenset[int]]:
        columns, whole = self._columns, self._whole
        for centre in (j for j in block.columns if j not in whole):
            check_time()
            ball = {centre}
            for _ in range(radius):
                ball = ball.union(*(columns[row] for j in ball for row in self._rows_of[j])) - whole
            if len(ball) <= _MOST_CONTINUOUS:
                near = (columns[row] for j in ball for row in self._rows_of[j])
                yield frozenset().union(*(own for own in near if own - whole <= ball))
        for span in (columns[row] for row in block.rows if row in columns):
            if span <= whole and len(span) > 1:
                check_time()
                for _ in range(radius - 1):
                    near = (columns[row] for j in span for row in self._rows_of[j])
                    span = span.union(
                        *(own for own in near if own <= whole and len(own - span) == 1)
                    )
                yield span

    def _closed(self, span: frozenset[int]) -> Block | None:
        """All the rows within these columns, if one of them is an integer."""
        pairs = ((a, b) for a in span for b in self._partners.get(a, ()) if b in span)
        span = span.union(self._products[pair] for pair in pairs)
        rows = [
            row for j in span for row in self._starting.get(j, ()) if self._columns[row] <= span
        ]
        return self._structure.block(rows) if rows and not span.isdisjoint(self._whole) else None


def _maximal(spans: list[frozenset[int]]) -> Iterator[frozenset[int]]:
    holders: dict[int, list[frozenset[int]]] = {}
    for span in sorted(filter(None, spans), key=lambda span: (-len(span), sorted(span))):
        if not any(span <= other for other in holders.get(min(span), ())):
            for column in span:
                holders.setdefault(column, []).append(span)
            yield span
