"""How the files of PORTA and PANDA are laid out: keywords, each followed by its lines.

PANDA's format grew out of PORTA's. It has more keywords, DIM and END are optional in it, and END
closes only a section.
"""

import re
import warnings
from collections.abc import Iterator
from difflib import get_close_matches
from typing import NamedTuple

from polyhedra.runtime import InputError

_MATRICES = ("CONV_SECTION", "CONE_SECTION", "INEQUALITIES_SECTION")
_ROWS = ("points", "rays", "inequalities", "equations")
REMARKS = ("VALID", "LOWER_BOUNDS", "UPPER_BOUNDS", "ELIMINATION_ORDER")
_PORTA = ("DIM", *_MATRICES, *REMARKS, "COMMENT", "END")
_SPELLINGS = {
    "points": "(REDUCED_)?(CONV_SECTION|CONVEX_HULL(_SECTION)?|VERTICES)",
    "rays": "(REDUCED_)?(CONE_SECTION|CONICAL_HULL(_SECTION)?|RAYS)",
    "inequalities": "(REDUCED_)?(INEQUALITIES(_SECTION)?|INEQUALITY_SECTION)",
    "equations": "EQUATIONS(_SECTION)?|EQUATION_SECTION",
    "maps": "MAPS(_SECTION)?|MAP_SECTION",
    "names": "(INDEX|INDICES|NAMES)(_SECTION)?|NAME_SECTION",
    **{keyword: keyword for keyword in _PORTA if keyword not in _MATRICES},
}
_KEYWORD = re.compile("|".join(f"(?P<{kind}>{forms})" for kind, forms in _SPELLINGS.items()))
_DIMENSION = re.compile(r"dim(?:ension)?\s*(?:=|(?=[0-9])|$)(.*)", re.IGNORECASE)


class Line(NamedTuple):
    number: int
    text: str


class Section(NamedTuple):
    kind: str
    keyword: str
    start: int
    lines: list[Line]


def sections(text: str, has_porta_ending: bool) -> dict[str, Section]:
    """The sections that count, by kind."""
    found: dict[str, Section] = {}
    for section in _up_to_the_end(list(_split(text)), has_porta_ending):
        if section.kind in found:
            raise InputError(f"line {section.start}: {section.keyword} comes a second time")
        if section.kind == "END":
            _refuse_stray_rows(section.lines)
        elif section.kind != "COMMENT":
            found[section.kind] = section
    return found


def _split(text: str) -> Iterator[Section]:
    section = Section("END", "END", 0, [])  # a title is outside any section, like text after END
    for number, whole in enumerate(text.split("\n"), 1):
        line = whole.partition("#")[0].strip()
        kind, keyword, rest = _heading(line, in_comment=section.kind == "COMMENT")
        if kind:
            yield section
            section = Section(kind, keyword, number, [])
        elif section.kind == "COMMENT" and get_close_matches(keyword, _MATRICES, cutoff=0.85):
            raise InputError(f"line {number}: {line!r} is in a comment; is it a misspelt keyword?")
        if rest := re.sub(r"^\([^)]*\)\s*", "", rest.strip()):
            section.lines.append(Line(number, rest))
    yield section


def _heading(line: str, in_comment: bool) -> tuple[str | None, str, str]:
    """The kind of section that the line opens, if any, its keyword, and the rest of the line."""
    if not line[:1].isalpha():
        return None, "", line
    if not in_comment and (dimension := _DIMENSION.fullmatch(line)):
        return "DIM", "DIM", dimension[1]
    keyword = "_".join(line.removesuffix(":").upper().split())
    if line.startswith("COMMENT"):
        return "COMMENT", "COMMENT", ""
    match = _KEYWORD.fullmatch(keyword)
    # Prose may well hold a line such as "Vertices:" or "end".
    if not match or (in_comment and not line.isupper()):
        return None, keyword, line
    return match.lastgroup, keyword, ""


def _up_to_the_end(found: list[Section], has_porta_ending: bool) -> list[Section]:
    end = next((i for i, it in enumerate(found) if i and it.kind == "END"), len(found))
    keywords = {section.keyword for section in found[:end]}
    later = [section for section in found[end:] if section.keyword in _MATRICES]
    is_porta = keywords <= {*_PORTA} and (has_porta_ending or ("DIM" in keywords and not later))
    last = found[-1]
    if end == len(found) and last.kind in _ROWS and not any(_has_rows(it) for it in found):
        raise InputError(
            f"line {last.start}: the file stops before its first row; is it cut short?"
        )
    if not is_porta or ("DIM" not in keywords and end < len(found)):
        return found
    if end == len(found) > 1:
        place = last.lines[-1].number if last.lines else last.start
        raise InputError(f"line {place}: the file stops before END; is it cut short?")
    for section in later:
        warnings.warn(f"line {section.start}: {section.keyword} after END is ignored", stacklevel=2)
    return found[:end]


def _has_rows(section: Section) -> bool:
    return section.kind in _ROWS and bool(section.lines)


def _refuse_stray_rows(lines: list[Line]) -> None:
    for number, text in lines:
        is_row = re.fullmatch(r"[-+0-9/.\s]*", text) or re.search(r"[<>=]=|=[<>]", text)
        if is_row and re.search("[0-9]", text):
            raise InputError(
                f"line {number}: this row is in no section; is a keyword missing or misspelt?"
            )
