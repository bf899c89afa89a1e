"""GCG's .dec files, which list the rows of each block. All other rows link the blocks."""

import re
from collections.abc import Iterator

from polyhedra.runtime import FilePath, InputError, located, read_text, write_text
from tighten.blocks.detection import Decomposition
from tighten.blocks.structure import Structure
from tighten.model import split_name

_SETTINGS = ("PRESOLVED", "NBLOCKS", "CONSDEFAULTMASTER", "INCOMPLETE")
_NUMBERED = re.compile("BLOCK(CONS|VAR)?S?")
_UNNUMBERED = re.compile("MASTERCONSS?|(MASTER|LINKING|STAIRLINKING)VARS?")


def read_dec(path: FilePath, structure: Structure) -> Decomposition:
    """Variables follow from the rows, so their sections are passed over."""
    places = {split_name(row.name): place for place, row in enumerate(structure.rows)}
    named = {row.name: place for place, row in enumerate(structure.rows)}
    owners: dict[int, int | None] = {}
    text = read_text(path)
    with located(path):
        for line, block, name in _entries(text):
            if (row := named.get(name, places.get(split_name(name)))) is None:
                raise InputError(f"line {line}: the model has no row {name}")
            if owners.setdefault(row, block) != block:
                raise InputError(f"line {line}: the row {name} is listed in two places")
        members: dict[int, list[int]] = {}
        for row, block in owners.items():
            if block is not None and structure.rows[row].columns:
                members.setdefault(block, []).append(row)
        if not members:
            raise InputError("it lists no row under a line such as BLOCK 1")
    linking = [row for row in range(len(structure.rows)) if owners.get(row) is None]
    return Decomposition([structure.block(sorted(members[k])) for k in sorted(members)], linking)


def write_dec(path: FilePath, structure: Structure, found: Decomposition) -> None:
    lines = ["PRESOLVED", "0", "NBLOCKS", str(len(found.blocks))]
    for number, block in enumerate(found.blocks, 1):
        lines += [f"BLOCK {number}", *(structure.rows[row].name for row in block.rows)]
    inside = {row for block in found.blocks for row in block.rows}
    lines += ["MASTERCONSS", *(row.name for k, row in enumerate(structure.rows) if k not in inside)]
    write_text(path, (f"{line}\n" for line in lines))


def _entries(text: str) -> Iterator[tuple[int, int | None, str]]:
    """Each row's line, its block or None for a linking one, and its name."""
    lines = enumerate(text.split("\n"), 1)
    words = ((number, word) for number, line in lines for word in line.partition("\\")[0].split())
    section, block, count, seen = "", None, None, set()
    for line, word in words:
        if (key := word.upper()) in _SETTINGS or _NUMBERED.fullmatch(key):
            if not re.fullmatch("[0-9]{1,9}", value := next(words, (line, ""))[1]):
                raise InputError(f"line {line}: {word} must be followed by a whole number")
            section, block = "" if key in _SETTINGS else key, int(value)
            count = block if key == "NBLOCKS" else count
            seen |= {block} if section else set()
        elif _UNNUMBERED.fullmatch(key):
            section, block = key, None
        elif not section:
            raise InputError(f"line {line}: expected NBLOCKS, BLOCK or MASTERCONSS, and not {word}")
        elif "VAR" not in section:
            yield line, block, word
    if count is not None and len(seen) != count:
        raise InputError(f"NBLOCKS is {count}, but it has {len(seen)}")
