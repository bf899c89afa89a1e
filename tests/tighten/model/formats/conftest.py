import random
from fractions import Fraction

import pytest

from tighten.model import Column, Constraint, Model
from tighten.model.formats import read, write


@pytest.fixture(params=[".lp", ".mps"])
def suffix(request):
    return request.param


@pytest.fixture
def load(tmp_path):
    def load(text, suffix):
        path = tmp_path / f"sample{suffix}"
        path.write_text(text, encoding="utf-8")
        return read(path)

    return load


@pytest.fixture
def again(tmp_path):
    """A model, written and read back."""

    def again(model, suffix):
        write(model, tmp_path / f"again{suffix}")
        return read(tmp_path / f"again{suffix}")

    return again


@pytest.fixture
def contents():
    return lambda model: (list(model.columns.values()), list(model.rows.items()), model.objective)


@pytest.fixture
def random_model():
    """Models in decimals, with every kind of bound and row, and some variables left unused."""

    def random_model(seed):
        draw = random.Random(seed)

        def number():
            return Fraction(draw.choice([-1, 1]) * draw.randint(1, 40), draw.choice([1, 1, 8, 10]))

        def limits():
            low, high = sorted([number(), number()])
            return draw.choice(
                [
                    (0, None),
                    (0, 1),
                    (None, None),
                    (low, None),
                    (None, high),
                    (low, high),
                    (low, low),
                ]
            )

        def terms():
            return {name: number() for name in draw.sample(names, draw.randint(0, len(names)))}

        model = Model(f"random {seed}")
        names = [draw.choice(["x({},2)", "e{}", "y_{}", "z#{}"]).format(i) for i in range(12)]
        names = names[: draw.randint(1, 12)]
        for name in names:
            model._table.add_column(Column(name, draw.random() < 0.5, *limits()))
        for i in range(draw.randint(0, 5)):
            model.add(f"row({i})", Constraint(terms(), *limits()))
        model.objective = model.objective._replace(
            terms=terms(), constant=draw.choice([0, number()]), maximize=draw.random() < 0.5
        )
        return model

    return random_model
