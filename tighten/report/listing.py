"""The rows of a description as text, by kind, in the names of its variables."""

from polyhedra.description import Description
from polyhedra.formats.linear import coordinates, row_text, vector_text


def listing(description: Description) -> dict[str, list[str]]:
    rows, linear, names = description.rows, description.linear, description.names
    if not description.has_generators:
        return {
            "inequalities": [row_text(row, names) for row in rows.tolist()],
            "equations": [row_text(row, names, is_equation=True) for row in linear.tolist()],
        }
    kinds = {"points": rows[rows[:, 0] != 0], "rays": rows[rows[:, 0] == 0], "lines": linear}
    return {
        kind: [vector_text(coordinates(row)) for row in matrix.tolist()]
        for kind, matrix in kinds.items()
    }
