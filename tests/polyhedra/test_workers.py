import operator
import os
import time
from functools import partial

import pytest

from benchmarks.polytopes import random_corners
from polyhedra import InputError, LimitError, Polyhedron
from polyhedra.runtime import Clock, within
from polyhedra.runtime.workers import Workers

ENDLESS = list(random_corners(24, 300))


def test_processes_keep_the_order_and_pass_errors_on():
    with Workers(2) as workers:
        assert list(workers.map(operator.neg, range(20))) == [-i for i in range(20)]
        assert os.getpid() not in set(workers.map(operator.call, [os.getpid] * 4))
        with pytest.raises(InputError, match="at least one row"):
            list(workers.map(Polyhedron.from_points, [[[1]], []]))


def test_one_process_is_this_one():
    with Workers(1) as workers:
        assert list(workers.map(lambda _: os.getpid(), "ab")) == [os.getpid()] * 2


def test_a_dead_process_is_reported():
    with pytest.raises(LimitError, match="worker process died"), Workers(2) as workers:
        list(workers.map(os._exit, [1, 1]))


def test_a_time_limit_ends_busy_processes():
    with pytest.raises(LimitError, match="time limit"), Clock(0.1), Workers(2) as workers:
        list(workers.map(time.sleep, [10**6] * 3))


def test_an_inner_limit_is_caught_but_an_outer_one_is_not():
    endless = partial(Polyhedron.from_points, ENDLESS)
    with Clock(10**6):
        assert within(0.01, endless) is None
    with pytest.raises(LimitError, match=r"0\.01 s"), Clock(0.01):
        within(10**6, endless)
    assert Polyhedron.from_points([[0], [1]]).dimension == 1


def test_an_extension_is_asked_for_once_and_may_convert_meanwhile():
    dimensions = []

    def extension():
        dimensions.append(Polyhedron.from_points([[0, 0], [1, 2]]).dimension)
        return 0.05

    assert within(0.01, partial(Polyhedron.from_points, ENDLESS), extension) is None
    assert dimensions == [1]


@pytest.mark.parametrize("seconds", [-1, float("nan")])
def test_a_limit_must_be_a_time(seconds):
    with pytest.raises(InputError, match="at least 0"), Clock(seconds):
        pass
