"""Parameters in the names of files, as in uc_L{L}_T{T}.lp. A vector is written 2-3-4."""

import glob
import re
from collections.abc import Iterable
from pathlib import Path

from polyhedra.algebra.numbers import parse_number
from polyhedra.runtime.files import unpacked
from tighten.model import Parameters

_FIELD = re.compile(r"\{([^\W\d]\w*)\}")
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_VALUE = rf"-?{_NUMBER}(?:[-,_]{_NUMBER})*?"


def is_pattern(name: str) -> bool:
    return bool(_FIELD.search(name)) and not Path(name).exists()


def matching_files(pattern: str) -> dict[Path, Parameters]:
    """The files that fit the pattern, with their values, the smallest values first."""
    found = {
        Path(name): match.groupdict()
        for name in glob.glob(_FIELD.sub("*", glob.escape(pattern)))
        if (match := re.fullmatch(_expression(str(Path(pattern))), str(Path(name))))
    }
    vectors = {path: {k: _vector(v) for k, v in texts.items()} for path, texts in found.items()}
    long = {name for values in vectors.values() for name in values if len(values[name]) > 1}
    return {
        path: {name: value if name in long else value[0] for name, value in values.items()}
        for path, values in sorted(vectors.items(), key=lambda item: list(item[1].values()))
    }


def parameters_in_name(path: str, names: Iterable[str], pattern: str = "") -> Parameters:
    """The values that a file's name gives: by the pattern, or else written as T200 or T=200."""
    stem = unpacked(path).stem
    match = re.fullmatch(_expression(unpacked(pattern).stem), stem)
    texts = match.groupdict() if match else {}
    for name in names:
        if found := re.search(rf"(?<![A-Za-z]){re.escape(name)}[=_]?({_VALUE})(?![-,_.]?\d)", stem):
            texts.setdefault(name, found[1])
    vectors = {name: _vector(text) for name, text in texts.items()}
    return {name: value if len(value) > 1 else value[0] for name, value in vectors.items()}


def _expression(pattern: str) -> str:
    pieces = _FIELD.split(pattern)
    names = pieces[1::2]
    fields = [
        f"(?P={name})" if name in names[:place] else f"(?P<{name}>{_VALUE})"
        for place, name in enumerate(names)
    ]
    return "".join(re.escape(a) + b for a, b in zip(pieces[::2], [*fields, ""], strict=True))


def _vector(text: str) -> tuple[object, ...]:
    return tuple(map(parse_number, re.split(r"(?<=[0-9])[-,_]", text)))
