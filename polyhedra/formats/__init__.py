"""Polyhedra in the files of cddlib, lrs, PORTA, PANDA and Normaliz."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from polyhedra.formats import cdd, porta
from polyhedra.formats.contents import Contents
from polyhedra.formats.writers import cdd_text, normaliz_text, porta_text
from polyhedra.polyhedron import Polyhedron
from polyhedra.runtime import FilePath, InputError, located, read_text, write_text
from polyhedra.runtime.files import unpacked

INCOMPLETE = "incomplete: every row is true, but others may be missing"


class Writer(NamedTuple):
    text: Callable[[Contents], Iterator[str]]
    has_generators: bool | None  # None if the format takes either side


WRITERS = {
    ".ine": Writer(cdd_text, False),
    ".ext": Writer(cdd_text, True),
    ".ieq": Writer(porta_text, False),
    ".poi": Writer(porta_text, True),
    ".in": Writer(normaliz_text, None),
}


def read_contents(path: FilePath) -> Contents:
    text, suffix = read_text(path), unpacked(path).suffix.lower()
    if suffix in (".lp", ".mps"):
        raise InputError(
            f"{path} is a model, not a polyhedron: `tighten analyze` gives the hull of its points, "
            "and writes it with -o"
        )
    if INCOMPLETE in text:
        warnings.warn(f"{path} is marked as {INCOMPLETE}", stacklevel=2)
    has_porta_ending = suffix in (".poi", ".ieq")
    with located(path):
        if suffix in (".ine", ".ext") or (not has_porta_ending and _looks_like_cdd(text)):
            return Contents(cdd.parse(text, generators_by_default=suffix == ".ext"))
        return porta.parse(text, has_porta_ending)


def read(path: FilePath, *, engine: str = "native", threads: int | None = None) -> Polyhedron:
    """Read a polyhedron, and compute both minimal representations.

    Args:
        path: A file of cddlib, lrs, PORTA or PANDA.
        engine: "native" or "cdd". The result is the same.
        threads: None is one for each core.

    Examples:
        >>> polyhedra.write(polyhedra.Polyhedron.from_points([[0], [3]]), "segment.ine")
        >>> polyhedra.read("segment.ine").vertices.tolist()
        [[1, 0], [1, 3]]
    """
    return read_contents(path).representation.polyhedron(engine, threads)


def write(polyhedron: Polyhedron, path: FilePath) -> None:
    """Write one side of a polyhedron. The file appears whole or not at all.

    Args:
        polyhedron: What to write.
        path: .ine, .ieq and Normaliz's .in get the facets, and .ext and .poi the generators.

    Examples:
        >>> polyhedra.write(polyhedra.Polyhedron.from_points([[0], [3]]), "segment.poi")
    """
    write_named(polyhedron, (), path)


def write_named(polyhedron: Polyhedron, names: Iterable[str], path: FilePath) -> None:
    """Like `write`, with a comment that says what the columns stand for."""
    text, has_generators = writer_for(path)
    write_text(path, text(Contents.of(polyhedron, bool(has_generators), names)))


def writer_for(path: FilePath) -> Writer:
    if (suffix := Path(path).suffix.lower()) not in WRITERS:
        raise InputError(f"cannot write {path}: its name must end in {' or '.join(WRITERS)}")
    return WRITERS[suffix]


def _looks_like_cdd(text: str) -> bool:
    """PORTA's comments may hold the word, but they come after DIM."""
    first = re.search(r"^[^\S\n]*(?:(begin)\b|dim *=)", text, re.IGNORECASE | re.MULTILINE)
    return bool(first and first[1])
