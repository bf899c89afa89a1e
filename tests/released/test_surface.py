import json

import pytest

from tests.released import surface


def pinned(release):
    return json.loads((release / "surface.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("section", surface.SECTIONS)
def test_nothing_public_is_gone_or_changed(release, section):
    assert pinned(release)[section]
    found = surface.breaks(pinned(release)[section], surface.SECTIONS[section]())
    assert not found, "\n".join(found)


def test_the_json_of_every_command_is_pinned(release):
    answered = {line.split()[0] for line, keys in pinned(release)["json_keys"].items() if keys[1:]}
    assert answered == set(pinned(release)["commands"]["tighten commands"])


@pytest.mark.parametrize(
    ("old", "new", "is_break"),
    [
        ("a b=1 * c=2", "a b=1 * c=2", False),
        ("a b=1 * c=2", "a b=1 d=0 * e=0 c=2 **keywords", False),
        ("a b=1 * c=2", "a b=1 * c=2 d", True),
        ("a b=1 * c=2", "a d=0 b=1 * c=2", True),
        ("a b=1 * c=2", "a * b=1 c=2", True),
        ("a b=1 * c=2", "a b=1", True),
        ("a b=1 * c=2", "a b=3 * c=2", True),
        ("a b=1 * c=2", "a b=1 * c=3", True),
        ("a b=1 * c=2", "z b=1 * c=2", True),
        ("a b=1 * c=2", "_ b=1 * c=2", True),
        ("a", "a b", True),
        ("a *args", "a b=1 *args", True),
        ("a **keywords", "a", True),
    ],
)
def test_a_signature_may_only_gain_optional_parameters(old, new, is_break):
    assert bool(surface.breaks({"f()": old.split()}, {"f()": new.split()})) == is_break


def test_a_set_may_only_grow():
    old = {"keys": ["a", "b"]}
    assert not surface.breaks(old, {"keys": ["c", "b", "a"], "more": ["d"]})
    assert surface.breaks(old, {"keys": ["a"]}) == ["keys: b is gone"]
    assert surface.breaks(old, {}) == ["keys is gone"]
