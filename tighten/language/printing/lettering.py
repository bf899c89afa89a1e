"""Users' names in each notation. Whatever they hold, they stay text."""

import re
import unicodedata
from html import escape

_GREEK_NAMES = """alpha beta gamma delta epsilon zeta eta theta kappa mu nu xi pi rho sigma tau phi
    chi psi omega"""
_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
_GREEK = {name: unicodedata.lookup(f"GREEK SMALL LETTER {name}") for name in _GREEK_NAMES.split()}
_SIGNS = {
    **{letter: name for name, letter in _GREEK.items()},
    **dict(zip("ΓΔΘΛΞΠΣΦΨΩ", _CAPITALS.split(), strict=True)),
    **{"λ": "lambda", "≤": "le", "≥": "ge", "≠": "ne", "\\": "backslash", "~": "sim", "|": "vert"},
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))
_LETTERS = {"ß": "ss", "ø": "o", "Ø": "O", "æ": "ae", "Æ": "AE", "ł": "l", "Ł": "L"}


def unicode_name(name: str) -> str:
    return _GREEK.get(name, name)


def latex_name(name: str) -> str:
    if command := _SIGNS.get(unicode_name(name)):
        return rf"{{\{command}}}"
    if not re.fullmatch(r"\w+", name, re.ASCII):
        return rf"\text{{{escaped(name)}}}"
    return name if len(name) == 1 and name.isalpha() else rf"\mathit{{{escaped(name)}}}"


def mathml_name(name: str) -> str:
    return f"<mi>{escape(unicode_name(name))}</mi>"


def escaped(text: str) -> str:
    """Text that LaTeX prints as it stands, with no package. A letter it lacks shows its code."""
    return re.sub(r"[^A-Za-z0-9 ,.;:=()\[\]/+*'!?@-]", lambda match: _character(match[0]), text)


def _character(character: str) -> str:
    if character in "#$%&_{}":
        return f"\\{character}"
    if character in "<>" or character in _SIGNS:
        sign = rf"\{_SIGNS[character]}" if character in _SIGNS else character
        return f"{{${sign}$}}"  # else two would make $$, which ends a notebook's formula
    if character in _LETTERS:
        return rf"{{\{_LETTERS[character]}}}"
    parts = unicodedata.normalize("NFD", character)
    if re.match("[A-Za-z]", parts) and parts[1:] in _ACCENTS:
        return rf"\{_ACCENTS[parts[1]]}{{{parts[0]}}}"
    code = ord(character)
    return rf"\texttt{{\char{code}}}" if 32 < code < 127 else rf"\texttt{{U+{code:04X}}}"
