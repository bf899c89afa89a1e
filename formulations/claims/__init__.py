"""The papers' constraints as families, for `tighten prove`.

Each module has a small model, the `DESCRIPTION` of its points, the `VALID` families, and the
`PRINTED` ones where a paper gives a form that is false.
"""

from collections.abc import Iterator

from tighten import Family


def annotated(text: str) -> Iterator[tuple[str, Family]]:
    """From lines `name: statement  # (12)`, the paper's number, if any, and the family."""
    for line in filter(None, text.split("\n")):
        name, _, rest = line.partition(":")
        statement, _, number = rest.partition("#")
        yield number.strip(" ()"), Family(statement.strip(), name)
