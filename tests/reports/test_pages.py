"""What the pages hold, read without a browser."""

import json
import re
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial import ConvexHull, HalfspaceIntersection

import tighten
from formulations.shop import Job, Machine, Shop, write_shop
from tighten.report.pages.analysis import analysis_page
from tighten.report.pages.discovery import derivation_page


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.attributes, self.texts = [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.attributes += attributes

    def handle_data(self, text):
        self.texts.append(text)


def assert_is_text(name, page):
    found = Page(page)
    assert any(name in text for text in found.texts)
    assert ("id", "ours") not in found.attributes
    assert all(
        value.startswith("data:") for key, value in found.attributes if key in ("src", "href")
    )


def planes(page):
    return json.loads(re.search(r'<script type="application/json">(.*?)</script>', page)[1])


def corners(points):
    return sorted(map(tuple, np.array(points)[ConvexHull(points).vertices].round(6).tolist()))


@pytest.mark.parametrize("seed", range(3))
def test_the_projection_is_that_of_qhull(seed):
    draw, model = np.random.default_rng(seed), tighten.Model()
    x = model.integer("x", range(3), lower=-2, upper=2)
    rows = np.c_[draw.integers(-7, 8, (5, 3)), -draw.integers(5, 12, 5)]
    model.add("row", [sum(a * x[k] for k, a in enumerate(r[:3])) <= -r[3] for r in rows.tolist()])
    rows = np.vstack([rows, np.c_[np.vstack([np.eye(3), -np.eye(3)]), [-2] * 6]])
    grid = np.indices((5, 5, 5)).reshape(3, -1).T - 2
    points = grid[(grid @ rows[:, :3].T + rows[:, 3] <= 0).all(axis=1)]
    vertices = HalfspaceIntersection(rows, np.zeros(3)).intersections
    page = analysis_page(tighten.analyze(model), ["x[0] + 2 x[1] + 1", "x[2] - x[1]"], False)
    for drawn, truth in zip(planes(page)["0,1"]["shapes"], (vertices, points), strict=True):
        expected = corners(truth @ [[1, 0], [2, -1], [0, 1]] + [1, 0])
        assert np.allclose(corners(drawn), expected, atol=1e-5)


def test_the_page_opens_on_a_plane_with_a_gap():
    model = tighten.Model()
    model.continuous("free", range(2), lower=None)
    model.add("demand", model.continuous("s") + model.integer("y", upper=3) >= 1.5)
    chosen = re.findall("<option selected>(.*?)<", analysis_page(tighten.analyze(model)))
    assert len(chosen) == 2
    assert not any("free" in axis for axis in chosen)


def test_names_stay_text_in_an_analysis_and_a_derivation(odd_name):
    def weak(n):
        model = tighten.Model(odd_name)
        x, y = model.binary("x", range(n)), model.binary("y", [odd_name])
        model.add(odd_name, sum(x.values()) <= n * y[odd_name])
        return model

    assert_is_text(odd_name, analysis_page(tighten.analyze(weak(3))))
    samples = [weak(n) for n in (2, 3)]
    assert_is_text(odd_name, derivation_page(tighten.derive(samples, time_limit=999)))


@pytest.mark.parametrize("command", ["schedule", "compare"])
def test_names_stay_text_for_a_shop(report, odd_name, command):
    file = "<b id=ours>$^$.json"
    write_shop(Shop([Machine(odd_name)], [Job(odd_name, [{odd_name: [2]}], due=1)], 3), file)
    path, _ = report(command, file, "--formulation", "energy")
    assert_is_text(odd_name if command == "schedule" else file, path.read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("rows", "option", "warning", "words"),
    [
        ("2 x + 2 y = 1", [], "", "The model has no feasible point"),
        ("1e18 x + 3e18 y <= 2e18", [], "no bounds and no projection", "Not ideal"),
        ("x + y <= 1", ["--axis", "z"], "the axis z is left out", "Ideal"),
        ("x + y <= 1", ["--axis", "3"], "must be one expression", "Ideal"),
    ],
)
def test_an_odd_case_still_gets_its_page(run, rows, option, warning, words):
    Path("m.lp").write_text(f"Max\n x\nst\n {rows}\nBinary\n x y\nEnd")
    result = run("analyze", "m.lp", "--report", "page.html", *option)
    assert result.exit_code == 0
    assert warning in result.stderr
    assert words in Path("page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("derive single-part --report m.lp", "must end in .html"),
        ("analyze single-part -p T=7..8 --report page.html", "--report takes one hull"),
        ("analyze single-part --axis b", "--axis is for the page"),
    ],
)
def test_a_wrong_option_is_refused_before_the_work(run, arguments, message):
    result = run(*arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
