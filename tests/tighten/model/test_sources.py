import pytest

import tighten
from formulations.energy import single_part
from tighten.sources.loading import models
from tighten.sources.patterns import parameters_in_name


def test_a_pattern_takes_parameters_from_names(tmp_path):
    for name in ("m_p2-3_T10.lp", "m_p4_T9.lp", "m_pX_T9.lp"):
        tighten.write(single_part(), tmp_path / name)
    pattern = str(tmp_path / "m_p{p}_T{T}.lp")
    found = [model.parameters for model in models(pattern, {})]
    assert found == [{"p": (2, 3), "T": 10}, {"p": (4,), "T": 9}]
    assert [model.parameters["T"] for model in models(pattern, {"T": range(10, 99)})] == [10]


def test_a_name_gives_parameters_without_a_pattern():
    assert parameters_in_name("in/big_L12_T=200.mps", ["L", "T", "n"]) == {"L": 12, "T": 200}


def test_a_script_is_given_every_combination(tmp_path, capsys):
    script = tmp_path / "mine.py"
    script.write_text(
        "import tighten\ndef m(a, d, k=7):\n    print('hi')\n    return tighten.Model()"
    )
    found = [model.parameters for model in models(f"{script}:m", {"a": [1, 2], "d": (3, 4)})]
    assert found == [{"a": 1, "d": (3, 4), "k": 7}, {"a": 2, "d": (3, 4), "k": 7}]
    assert not capsys.readouterr().out


def test_a_script_may_hold_the_model_itself(tmp_path):
    (tmp_path / "mine.py").write_text("import tighten\nplan = tighten.Model('lots', n=2)")
    [found] = models(f"{tmp_path / 'mine.py'}:plan", {"T": 5})
    assert (found.name, found.parameters) == ("lots", {"n": 2, "T": 5})
    with pytest.raises(tighten.InputError, match="it has plan"):
        models(str(tmp_path / "mine.py"), {})


@pytest.mark.parametrize(
    ("text", "function", "message"),
    [
        ("def m():\n    return 1 // 0", ":m", "line 2: ZeroDivisionError"),
        ("def m(:", ":m", "SyntaxError"),
        ("def m():\n    return 3", ":m", "not a tighten.Model"),
        ("def m(T):\n    pass", ":m", "m takes T: missing"),
        ("def m():\n    pass", ":other", "it has m"),
        ("def m():\n    pass", "", "it has m"),
    ],
)
def test_a_broken_script_is_explained(tmp_path, text, function, message):
    (tmp_path / "mine.py").write_text(text)
    with pytest.raises(tighten.InputError, match=message):
        models(f"{tmp_path / 'mine.py'}{function}", {})


def test_a_tuple_meant_as_several_values_gets_a_note():
    with pytest.raises(TypeError, match="For several values, give a list"):
        models(lambda n: n + 1, {"n": (2, 3)})
