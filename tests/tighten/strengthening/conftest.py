import json
import random

import pytest
from click.testing import CliRunner

import tighten
from tighten.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(main, list(map(str, arguments)))


@pytest.fixture
def answer(run):
    def ask(*arguments, status=0):
        result = run(*arguments, "--json")
        assert result.exit_code == status, result.output
        return json.loads(result.stdout)

    return ask


@pytest.fixture
def boilers():
    """Units with a least and a most output, a ramp, and a least time on. Data are decimals."""

    def build(units=3, periods=8):
        model, draw = tighten.Model("boilers"), random.Random(1)
        keys = [f"B{k}" for k in range(units)], range(periods)
        on, heat = model.binary("on", *keys), model.continuous("heat", *keys, upper=60)
        for k, t in on:
            model.add("most", {(k, t): heat[k, t] <= 50.5 * on[k, t]})
            model.add("least", {(k, t): heat[k, t] >= 16.553600000000007 * on[k, t]})
            if t:
                rise = heat[k, t] - heat[k, t - 1]
                model.add("up", {(k, t): rise <= 12 + 9 * (1 - on[k, t - 1]) + 60 * (1 - on[k, t])})
                model.add(
                    "down", {(k, t): -rise <= 12 + 9 * (1 - on[k, t]) + 60 * (1 - on[k, t - 1])}
                )
        for t in keys[1]:
            need = draw.randint(12 * units, 30 * units)
            model.add("demand", {t: sum(heat[k, t] for k in keys[0]) >= need})
        model.minimize(sum(70 * on[key] + (2 + int(key[0][1:]) % 3) * heat[key] for key in on))
        return model

    return build
