import itertools
import json
import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

import polyhedra
from polyhedra.formats import INCOMPLETE
from tighten.cli import main

FILES = {
    "knapsack.ieq": "DIM = 4\nLOWER_BOUNDS\n0 0 0 0\nUPPER_BOUNDS\n1 1 1 1\n"
    "INEQUALITIES_SECTION\n3x1 + 3x2 + 3x3 + 7x4 <= 8\nEND\n",
    "square.poi": "DIM = 2\nCONV_SECTION\n0 0\n1 0\n0 1\n1 1\n1/2 1/2\nEND\n",
    "rows.ieq": "DIM = 2\nINEQUALITIES_SECTION\nx1 + x2 <= 2\nx1 >= 0\nx1 + x2 <= 1\nEND\n",
    "corners": "Names\nb a d\nVertices\n1 0 0\n0 1 0\n",
    "plan.lp": "Maximize\n end_ + y(1)\nSubject To\n c: end_ + y(1) <= 1\nEnd\n",
    "cut.ieq": "DIM = 1\nLOWER_BOUNDS\n0\nUPPER_BOUNDS\n1\nINEQUALITIES",
    "simplex": "Names\na b c\nEquations\na +b +c = 1\nInequalities\na >= 0\nb >= 0\nc >= 0\n",
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


def answer(command, status=0):
    words = shlex.split(command)
    as_text, as_json = (CliRunner().invoke(main, words + more) for more in ([], ["--json"]))
    assert (as_text.exit_code, as_json.exit_code) == (status, status), as_text.output
    assert as_text.stdout.strip()
    return json.loads(as_json.stdout)


def test_from_inequalities_to_integer_points_to_facets():
    points = [x for x in itertools.product((0, 1), repeat=4) if 3 * sum(x) + 4 * x[3] <= 8]
    expected = polyhedra.Polyhedron.from_points(points)
    assert answer("points knapsack.ieq")["points"] == [" ".join(map(str, x)) for x in points]
    assert answer("points knapsack.ieq -o all.poi")["counts"]["points"] == len(points)
    answer("hull all.poi -o hull.ieq")
    answer("analyze knapsack.ieq -o model.ieq")
    assert polyhedra.read("hull.ieq") == polyhedra.read("model.ieq") == expected


def test_an_ieq_file_is_a_model():
    assert answer("check knapsack.ieq 'x1 + x4 <= 1'")["facet"]
    assert answer("check knapsack.ieq 'x1 + x2 <= 1'", status=1)["counterexample"]["x2"] == 1


def test_dim():
    assert answer("dim simplex") == {"dimension": 2, "equations": ["-a -b -c == -1"]}


def test_faces():
    found = answer("faces rows.ieq square.poi --table -o valid.ieq", status=1)
    assert [(row["face_dimension"], row["tight"], row["violating"]) for row in found["rows"]] == [
        (0, [4], []),
        (1, [1, 3], []),
        (None, [2, 3, 5], [4]),
    ]
    counts = answer("faces valid.ieq square.poi --facets-only -o facets.ieq")["counts"]
    assert counts == {"rows": 2, "valid": 2, "facets": 1}
    assert answer("rewrite facets.ieq")["inequalities"] == ["-x1 <= 0"]


def test_points_among():
    assert answer("points rows.ieq --among square.poi")["points"] == [
        "0 0",
        "1 0",
        "0 1",
        "1/2 1/2",
    ]


@pytest.mark.parametrize("options", ["--keep a..b", "--eliminate c", "--keep a,b --via-vertices"])
def test_project(options):
    found = answer(f"project simplex {options}")
    assert set(found["inequalities"]) == {"-a <= 0", "-b <= 0", "a +b <= 1"}


def test_rewrite():
    found = answer("rewrite rows.ieq --irredundant --sort")
    assert found["inequalities"] == ["-x1 <= 0", "x1 +x2 <= 1"]
    assert answer("rewrite square.poi --irredundant -o square.ext")["counts"]["points"] == 4
    assert polyhedra.read("square.ext") == polyhedra.read("square.poi")


def test_lift():
    found = answer("lift knapsack.ieq --row 'x1 + x2 + x3 <= 2'")
    assert (found["row"], found["facet"]) == ("x1 +x2 +x3 +2x4 <= 2", True)
    found = answer("lift knapsack.ieq --row 'x1 + x2 <= 1' --fixed 'x3 = 1, x4'")
    assert found["row"] == "x1 +x2 +x3 +2x4 <= 2"


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("points rows.ieq", "rows.ieq: the integer variable x1 is unbounded"),
        ("faces square.poi rows.ieq", "square.poi with rows.ieq: expected points"),
        ("faces knapsack.ieq square.poi", "the points have 2 coordinates"),
        ("faces simplex corners", "a stands in different columns"),
        ("points cut.ieq", "line 6: the file stops before its first row"),
        ("hull plan.lp", "plan.lp is a model"),
        ("project simplex --eliminate d", "'d' is none of the variables a, b, c"),
        ("project simplex --keep c..a", "c..a is empty"),
        ("rewrite simplex -o out.txt", "must end in"),
        ("lift square.poi --row 'x1 <= 0'", "not valid before lifting"),
        ("lift square.poi --row 'x1 = 0'", "--row: expected an inequality"),
        ("lift square.poi --row 'x1 <= 1' --fixed x2,x2", "x2 is fixed twice"),
    ],
)
def test_bad_input(command, message):
    result = CliRunner().invoke(main, shlex.split(command))
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_the_example_of_the_manual():
    page = (Path(__file__).parents[3] / "docs" / "guides" / "polyhedra.md").read_text(
        encoding="utf-8"
    )
    Path("knapsack.ieq").write_text(re.search(r"```text\n(.*?)```", page, re.DOTALL)[1])
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], {})
    assert polyhedra.read("facets.ieq").dimension == 4


@pytest.mark.parametrize("ending", ["ine", "ext", "ieq", "poi"])
@pytest.mark.parametrize(
    ("command", "name", "vertices"), [("analyze plan.lp", "y(1)", 3), ("hull corners", "a", 2)]
)
def test_a_written_hull_says_what_its_columns_stand_for(command, name, vertices, ending):
    answer(f"{command} -o out.{ending}")
    assert f'x2 stands for "{name}"' in Path(f"out.{ending}").read_text()
    assert len(polyhedra.read(f"out.{ending}").vertices) == vertices


@pytest.mark.parametrize(
    ("command", "warns"),
    [
        ("hull", True),
        ("dim", True),
        ("project --keep x1", True),
        ("rewrite -o out.ine", True),
        ("rewrite -o out.ieq", False),
        ("points", False),
    ],
)
def test_bounds_are_not_left_out_in_silence(command, warns):
    result = CliRunner().invoke(main, [*command.split(), "knapsack.ieq"])
    assert (result.exit_code, "are left out" in result.stderr) == (0, warns)


def test_an_incomplete_list_is_read_with_a_warning():
    Path("some.poi").write_text(f"DIM = 1\nCOMMENT\n{INCOMPLETE}\nCONV_SECTION\n1\nEND\n")
    with pytest.warns(UserWarning, match="marked as incomplete"):
        polyhedra.read("some.poi")
