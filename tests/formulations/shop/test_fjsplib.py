from fractions import Fraction

import pytest

from formulations.shop import read_shop, with_due_dates
from formulations.shop.generator import tardiness_weights
from tighten import InputError

JOBS = "2 2 1 4 2 6 1 3 5\n1 1 2 0\n"


@pytest.fixture
def read(tmp_path):
    def of(text, **options):
        (tmp_path / "shop.txt").write_text(text)
        return read_shop(tmp_path / "shop.txt", **options)

    return of


def names(shop):
    return [machine.name for machine in shop.machines]


@pytest.mark.parametrize("header", ["2 3", "2 3 1", "2\t3\t1.33", "a title\n2 3 1,33\n"])
def test_any_header(read, header):
    shop = read(f"{header}\n{JOBS}")
    assert names(shop) == ["M1", "M2", "M3"]
    assert [list(map(dict, job.operations)) for job in shop.jobs] == [
        [{"M1": (4,), "M2": (6,)}, {"M3": (5,)}],
        [{"M2": (0,)}],
    ]


def test_the_first_machine_is_detected_or_given(read):
    assert names(read("1 2\n1 1 0 4\n", format="fjsplib")) == ["M0", "M1"]
    assert names(read(f"2 4\n{JOBS}")) == ["M1", "M2", "M3", "M4"]
    assert names(read(f"2 4\n{JOBS}", first_machine=0)) == ["M0", "M1", "M2", "M3"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"3 3 1\n{JOBS}", "line 1: 3 jobs are announced, and 2 lines"),
        (f"2 2 1\n{JOBS}", "line 2: there is no machine 3"),
        ("1 2 1\n2 1 0 4 1 1\n", "line 2: the line ends before operation 2 of 2"),
        ("1 2 1\n1 1 0 4 7\n", "line 2: the line goes on"),
        ("1 2 1\n1 2 0 4 0 5\n", "names a machine twice"),
        ("1 2 1\n1 0\n", "has no machine"),
        ("1 2 1\n0\n", "at least one operation"),
        ("1 2 1\n1 1 0 4.5\n", "'4.5' is not a whole number"),
        ("1 2 1\n99999999999999 99999999999999 0 4\n", "the line ends"),
    ],
)
def test_faults_are_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_public_sets(reference_data):
    paths = [*reference_data.glob("fattahi/*.txt"), *reference_data.glob("brandimarte/*.txt")]
    for path in paths:
        shop = read_shop(path)
        assert [len(shop.jobs), len(shop.machines)] == list(map(int, path.read_text().split()[:2]))
    assert paths


def test_weights_fall_from_twice_the_scale_to_zero():
    assert tardiness_weights([-6, 0, 2, 6], 10) == [20, 10, Fraction(20, 3), 0]


def test_due_dates_follow_the_seed(read):
    shop = read("2 1\n1 1 0 400\n2 1 0 100 1 0 100\n")
    first = with_due_dates(shop, 1)
    assert first == with_due_dates(shop, 1) != with_due_dates(shop, 2)
    dues = [job.due for job in first.jobs]
    assert 200 <= dues[0] <= 600 and 100 <= dues[1] <= 300
    assert [job.weight for job in first.jobs] == tardiness_weights(dues, 10)
