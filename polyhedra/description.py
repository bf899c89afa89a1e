"""What can be asked of one side of a polyhedron without computing the other."""

from collections.abc import Iterable, Mapping
from typing import Self

import numpy as np

from polyhedra import formats
from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import Matrix, integer_rows
from polyhedra.algebra.numbers import exact
from polyhedra.formats.contents import Contents, numbered_names
from polyhedra.formats.linear import RowParser
from polyhedra.formats.writers import sorted_as_in_porta
from polyhedra.operations import lattice, lifting, projection, redundancy
from polyhedra.operations.faces import Face, faces, satisfying
from polyhedra.polyhedron import Polyhedron, Representation, Rows
from polyhedra.runtime import FilePath, InputError, write_text


class Description:
    """Generators or inequalities in the order given, with any redundancy.

    Rows are laid out as in a Polyhedron. Build one with `read`, `from_points` or
    `from_inequalities`. Variables go by their `names`: x1, x2, … unless a file gives others.

    Examples:
        >>> polyhedra.Description.from_points([[0], [1], [2]]).irredundant().rows.tolist()
        [[1, 0], [1, 2]]
    """

    def __init__(self, _contents: Contents) -> None:
        self._contents = _contents
        self._side = _contents.representation

    @classmethod
    def read(cls, path: FilePath) -> Self:
        """Read the file at `path`, of cddlib, lrs, PORTA or PANDA."""
        return cls(formats.read_contents(path))

    @classmethod
    def from_points(cls, points: Rows, rays: Rows = (), lines: Rows = ()) -> Self:
        """The points, rays and lines, as for Polyhedron.from_points."""
        return cls(Contents(Representation.of_points(points, rays, lines)))

    @classmethod
    def from_inequalities(cls, inequalities: Rows, equations: Rows = ()) -> Self:
        """The inequalities and equations, as for Polyhedron.from_inequalities."""
        return cls(Contents(Representation.of_rows(inequalities, equations)))

    def write(self, path: FilePath) -> None:
        """Write the rows as they stand, or the other side if the ending of `path` asks for it."""
        text, has_generators = formats.writer_for(path)
        source = self if has_generators in (None, self.has_generators) else self.converted()
        write_text(path, text(source._contents))

    @property
    def has_generators(self) -> bool:
        return self._side.has_generators

    @property
    def rows(self) -> Matrix:
        """The points (d, x) and rays (0, x), or the inequalities (b, a)."""
        return self._side.cone.rays

    @property
    def linear(self) -> Matrix:
        """The lines, or the equations."""
        return self._side.cone.lines

    @property
    def names(self) -> tuple[str, ...]:
        return self._contents.names

    def polyhedron(self, *, engine: str = "native", threads: int | None = None) -> Polyhedron:
        """Both minimal representations. `engine` and `threads` are as in `polyhedra.read`."""
        return self._side.polyhedron(engine, threads)

    def converted(self) -> Self:
        """The other side, without redundancy."""
        return type(self)(Contents.of(self.polyhedron(), not self.has_generators, self.names))

    def affine_hull(self) -> Self:
        """Independent equations that hold everywhere, or -1 >= 0 for the empty set."""
        if (equations := redundancy.affine_hull(self._side)) is None:
            return self._with(Representation.empty(self._side.width, False))
        return self._with(Representation(Cone(equations[:0], equations), False))

    def dimension(self) -> int:
        """The dimension of the affine hull, or -1 for the empty set."""
        equations = redundancy.affine_hull(self._side)
        return -1 if equations is None else len(self.names) - len(equations)

    def irredundant(self) -> Self:
        """The rows that are needed, in their order. Hidden equations or lines become `linear`."""
        return self._rewritten(redundancy.irredundant(self._side).cone)

    def selection(self, keep: Iterable[bool]) -> Self:
        """Some of the rows. `keep` has an entry for each of `rows`, and then of `linear`."""
        mask, count = np.fromiter(keep, dtype=bool), len(self.rows)
        if len(mask) != count + len(self.linear):
            raise InputError(f"expected {count + len(self.linear)} entries, one for each row")
        cone = Cone(self.rows[mask[:count]], self.linear[mask[count:]])
        if self.has_generators and not cone.rays[:, 0].any():
            return self._with(Representation.of_generators(cone))
        return self._rewritten(cone)

    def sorted(self) -> Self:
        """In order of column 0, then of how often -5 … -1 and 1 … 5 occur, then of the entries."""
        sides = (sorted_as_in_porta(rows, self.has_generators) for rows in self._side.cone)
        return self._rewritten(Cone(*sides))

    def integer_points(self, *, max_points: int = lattice.MAX_POINTS) -> Self:
        """All the integer points, within a PORTA file's bounds. Beyond `max_points` it stops."""
        rows, equations = (self.converted() if self.has_generators else self)._side.cone
        cone = Cone(np.vstack([self._contents.bounding_rows(), rows]), equations)
        integer = [True] * len(self.names)
        points = lattice.mixed_integer_generators(cone, integer, self.names, max_points)
        return self._with(Representation(points, True))

    def projection(self, keep: Iterable[str] | None = None, *, via_vertices: bool = False) -> Self:
        """The image in the variables to `keep`: by default, those that ELIMINATION_ORDER leaves.

        `via_vertices` is faster where vertices are few and facets many.
        """
        if keep is None:
            if not (order := self._contents.elimination_order):
                raise InputError("name the variables to keep, since there is no ELIMINATION_ORDER")
            keep = (name for name, step in zip(self.names, order, strict=True) if not step)
        if not (names := tuple(keep)) or len(set(names)) < len(names):
            raise InputError("keep at least one variable, and name each once")
        columns = list(map(RowParser(self.names).column, names))
        if via_vertices and not self.has_generators:
            return self.converted().projection(names).converted()
        return type(self)(Contents(projection.projected(self._side, columns), names))

    def faces(self, system: "Description") -> list[Face]:
        """What each of the system's `rows`, and then of its `linear`, is to these generators."""
        return list(faces(self._generators(), self._rows_of(system)))

    def satisfying(self, system: "Description") -> Self:
        """Those of these generators that satisfy the whole system."""
        cone = satisfying(self._generators(), self._rows_of(system))
        return self._with(Representation.of_generators(cone))

    def lift(self, row: Iterable[object], fixed: Mapping[str, object]) -> Matrix:
        """Lift a row (b, a) that is valid where variables are `fixed`, freeing them in order."""
        column = RowParser(self.names).column
        values = {column(name): exact(value) for name, value in fixed.items()}
        if len(entries := list(row)) != self._side.width:
            raise InputError(f"the row needs a constant and {len(self.names)} coefficients")
        [start] = integer_rows([entries], len(entries))
        return lifting.lifted(self._generators(), start, values, self.names)

    def __repr__(self) -> str:
        kinds = ("generators", "lines") if self.has_generators else ("inequalities", "equations")
        return f"Description({kinds[0]}={len(self.rows)}, {kinds[1]}={len(self.linear)})"

    def _with(self, side: Representation) -> Self:
        return type(self)(Contents(side, self.names))

    def _rewritten(self, cone: Cone) -> Self:
        return type(self)(self._contents._replace(representation=self._side._replace(cone=cone)))

    def _generators(self) -> Cone:
        if not self.has_generators:
            raise InputError("expected points, not inequalities: list or convert them first")
        return self._side.cone

    def _rows_of(self, system: "Description") -> Cone:
        if system.has_generators:
            raise InputError("expected inequalities to test, not points")
        if len(system.names) != len(self.names):
            raise InputError(
                f"the points have {len(self.names)} coordinates, "
                f"and the inequalities {len(system.names)}"
            )
        ours, theirs = set(self.names), set(system.names)
        if system.names != self.names and ours == theirs:
            columns = [0, *map(RowParser(system.names).column, self.names)]
            return Cone(system.rows[:, columns], system.linear[:, columns])
        if numbered_names(len(self.names)) not in (self.names, system.names):
            for name, partner in zip(system.names, self.names, strict=True):
                if name != partner and name in ours:
                    raise InputError(
                        f"{name} stands in different columns, and they cannot be matched by name, "
                        f"since the points have no {min(theirs - ours)}"
                    )
        return system._side.cone
