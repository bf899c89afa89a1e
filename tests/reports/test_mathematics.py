"""LaTeX for a compiler and for a notebook, and MathML for a page."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

import tighten
from tighten import Families, Family
from tighten.language.printing.mathematics import MATHML, UNICODE

STATEMENTS = [
    "sum(delta[t] for t in range(r, T + 1, p) if t % 2 != 0) == 1 for r in range(1, p + 1)",
    "(T - t) // p * x_a[t] - ceil(abs(t) / 2) * b >= -1/3 for t in indices(x_a) if not t in (1, 2)",
    "sum(y[i, j] for i in S for j in S) <= len(S) - 1 for S in subsets(range(n), 2, n - 1)",
    "y[i, j] + y[j, k] <= max(d[q] for q in range(k)) for i, j, k in permutations(range(n), 3)",
    "y[i, j] <= min(i, j) * z for i, j in combinations(range(n), 2) if i > 0 and j < 3 or i == j",
    " + ".join(f"{k} * x[{k}]" for k in range(60)) + " <= 1",
]


@pytest.fixture
def families(odd_name):
    labelled = Family(f"x[{odd_name!r}] + Ω + größe <= 1", "größe_1", checked_on=({"a": odd_name},))
    return Families([*STATEMENTS, labelled])


@pytest.fixture
def compiled(tmp_path):
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed, so the LaTeX is not compiled")

    def log(document):
        (tmp_path / "a.tex").write_text(document, encoding="utf-8")
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
        assert done.returncode == 0, done.stdout
        return (tmp_path / "a.log").read_text(errors="replace")

    return log


def test_the_document_compiles_and_fits_the_page(families, compiled):
    assert not re.findall("Overfull.*|Missing character.*", compiled(families.latex()))


def test_what_a_notebook_shows_compiles(families, compiled, odd_name):
    model = tighten.Model()
    model.add("room", 2 * sum(model.binary("x", [odd_name, "b"]).values()) <= 3)
    shown = [one._repr_latex_() for one in (tighten.analyze(model), families)]
    assert shown[1].count("$$") == 2 * len(families)
    opening = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    assert "Missing character" not in compiled("\n\n".join([opening, *shown, r"\end{document}"]))


def test_latex_spells_out_a_names_special_characters():
    assert Family(r"x['50%_$a\\b{}'] <= 1").latex() == (
        r"x_{\text{50\%\_\$a{$\backslash$}b\{\}}} \le 1"
    )


@pytest.mark.parametrize("label", ["a\\b", "5' 3\"", "no\xa0break\t", "\u200b東\U000e0001"])
def test_any_label_is_read_back_from_a_statement(label):
    model = tighten.Model()
    name = model.binary("x", [label])[label].name
    rows = Family("x[k] <= 1 for k in indices(x)").rows(model)
    [(index,)] = rows
    assert list(Family(f"x[{index!r}] <= 1").rows(model)[()].terms) == [name]


def test_mathml_has_the_letters_and_digits_of_the_plain_text(families):
    for family in families:
        markup = MATHML.statement(family._tree).replace("&nbsp;", " ")
        tree = ElementTree.fromstring(f"<math>{markup}</math>")
        texts = "".join(tree.itertext()).replace("∑", "Σ"), UNICODE.statement(family._tree)
        assert re.findall(r"\w", texts[0]) == re.findall(r"\w", texts[1])
        assert {len(node) for node in tree.iter() if node.tag in ("msub", "mfrac", "munder")} <= {2}


def test_a_notebook_shows_a_derivation_with_its_findings():
    def facility(n):
        model = tighten.Model(n=n)
        model.add("link", sum(model.binary("x", range(n)).values()) <= n * model.binary("y"))
        return model

    found = tighten.derive([facility(n) for n in (2, 3, 4)], time_limit=999)
    heading, formula, facts, ending = found._repr_markdown_().split("\n\n")
    assert formula.startswith(r"$$x_{i} \le y \qquad")
    assert "checked on 3 models" in facts
    assert "whole hull" in ending
    assert all(line.startswith("    ") for part in (heading, facts) for line in part.splitlines())
