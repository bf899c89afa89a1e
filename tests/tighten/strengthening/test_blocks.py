import random

import pytest

import tighten
from examples.dock import appointments
from tighten import InputError
from tighten.blocks.dec import read_dec, write_dec
from tighten.blocks.detection import decomposition
from tighten.blocks.names import telling_indices
from tighten.blocks.structure import Structure


def owners(model, rename=lambda name: name):
    structure = Structure(model)
    blocks = decomposition(structure).blocks
    return {frozenset(rename(structure.names[j]) for j in block.columns) for block in blocks}


def anonymous(model, seed):
    """The model with serial names, in a shuffled order, and the old name of each variable."""
    draw, plain = random.Random(seed), tighten.Model()
    new = {}
    for k, (name, integer, lower, upper) in enumerate(
        draw.sample([*model.columns.values()], len(model.columns))
    ):
        new[name] = (plain.integer if integer else plain.continuous)(
            f"C{k}", lower=lower, upper=upper
        ).name
    for k, row in enumerate(draw.sample([*model.rows.values()], len(model.rows))):
        terms = {new[name]: value for name, value in row.terms.items()}
        plain.add(f"R{k}", tighten.Constraint(terms, row.lower, row.upper))
    plain.minimize(sum(a * plain[new[name]] for name, a in model.objective.terms.items()))
    return plain, {serial: name for name, serial in new.items()}


@pytest.mark.parametrize("seed", range(3))
def test_blocks_are_found_with_names_and_without(boilers, seed):
    model = boilers(units=6)
    units = {frozenset(x for x in model.columns if f"[B{k}," in x) for k in range(6)}
    plain, old = anonymous(model, seed)
    assert owners(model) == units == owners(plain, old.get)


def test_the_bound_does_not_depend_on_names():
    model = appointments(trucks=8, doors=2)
    forms = model, anonymous(model, 0)[0]
    named, plain = (
        tighten.solve(tighten.strengthen(one, goal="bound"), relax=True) for one in forms
    )
    weak = tighten.solve(model, relax=True).objective
    assert weak + 1 < named.objective == pytest.approx(plain.objective + model.objective.constant)


@pytest.mark.parametrize(
    ("spelling", "words"),
    [
        ("x[{},{}]", "first index of x"),
        ("Make_SKU{}_{}", "first index of Make"),
        ("UnitOn(t_{1}_G{0})", "third index of UnitOn"),
        ("x#{1}#{0}", "second index of x"),
        ("C{}{}", None),
    ],
)
def test_blocks_are_named_in_the_users_words(spelling, words):
    assert telling_indices([[spelling.format(k, t) for t in (1, 2)] for k in (1, 2, 3)]) == words


def test_equal_blocks_are_one_pattern(boilers):
    model = boilers(units=4)
    model.set_bounds("heat[B2,3]", 0, 30)
    structure = Structure(model)
    patterns = structure.patterns(decomposition(structure).blocks)
    assert sorted(len(pattern.copies) for pattern in patterns) == [1, 3]


def test_a_decomposition_comes_back_from_its_file(boilers, tmp_path):
    found = decomposition(structure := Structure(boilers()))
    write_dec(tmp_path / "b.dec", structure, found)
    assert read_dec(tmp_path / "b.dec", structure) == found


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("NBLOCKS 1\nBLOCK 1\nmost(B0,0)\nnone", "line 4: the model has no row none"),
        ("BLOCK 1\nup[B0,1]\nMASTERCONSS\nup[B0,1]", "line 4: the row up.B0,1. is listed in two"),
        ("NBLOCKS\n2\nBLOCK 1\nup[B0,1]", "NBLOCKS is 2, but it has 1"),
        ("BLOCK\nup[B0,1]", "line 1: BLOCK must be followed by a whole number"),
        ("\\ a comment\nup[B0,1]", "line 2: expected NBLOCKS"),
        ("", "lists no row"),
    ],
)
def test_a_bad_decomposition_is_refused_by_line(boilers, tmp_path, text, message):
    (tmp_path / "b.dec").write_text(text)
    with pytest.raises(InputError, match=f"b.dec: .*{message}"):
        tighten.strengthen(boilers(), decomposition=tmp_path / "b.dec")


@pytest.mark.parametrize(("name", "count"), [("TEST0055", 20), ("gap8_4", 8), ("p2050-1", 50)])
def test_gcgs_own_blocks_are_read_and_found(reference_data, name, count):
    folder = reference_data / "whole-models" / "decomposed"
    structure = Structure(tighten.read(folder / f"{name}.lp.gz"))
    given = read_dec(folder / f"{name}.dec", structure).blocks
    assert len(given) == count
    assert {one.columns for one in given} == {
        one.columns for one in decomposition(structure).blocks
    }


def test_precedences_link_the_blocks():
    model = appointments(trucks=12)
    start = model["start"]
    model.add("before", [start[k + 3] >= start[k] + 1 for k in range(8)])
    model.add("finish", [model["hired"][0] >= start[k] - 40 for k in start])
    assert len(owners(model)) == 12
