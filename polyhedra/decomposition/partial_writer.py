"""An incomplete list in a file, which says so in a comment."""

from itertools import chain, islice
from pathlib import Path

from polyhedra.algebra.cone import Cone
from polyhedra.decomposition.partial import PartialHull
from polyhedra.description import Description
from polyhedra.formats import INCOMPLETE, writer_for
from polyhedra.formats.contents import Contents
from polyhedra.formats.linear import coordinates
from polyhedra.representation import Representation
from polyhedra.runtime import FilePath, write_text

# How each format writes a comment, and after how many pieces of its text.
_CDD, _PORTA, _NORMALIZ = ("* {}\n", 0), ("COMMENT\n{}\n\n", 1), ("/* {} */\n", 0)
_COMMENTS = {".ine": _CDD, ".ext": _CDD, ".ieq": _PORTA, ".poi": _PORTA, ".in": _NORMALIZ}


def write_partial(known: PartialHull, given: Description, path: FilePath) -> bool:
    """False if the file's format holds the other side, of which nothing is known."""
    text, has_generators = writer_for(path)
    if has_generators not in (None, known.has_generators):
        return False
    side = Representation(Cone(known.rows, known.linear), known.has_generators)
    generators = known.rows if known.has_generators else given.rows
    point = coordinates(generators[(generators[:, 0] != 0).argmax()].tolist())
    pieces = text(Contents(side, given.names, valid_point=point))
    comment, place = _COMMENTS[Path(path).suffix.lower()]
    write_text(path, chain(islice(pieces, place), [comment.format(INCOMPLETE)], pieces))
    return True
