from types import SimpleNamespace

import pytest

from metric_repair.core.budget import Budget
from metric_repair.core.problem import Problem
from metric_repair.instances.generators import generate
from metric_repair.solver.deadline import Deadline
from metric_repair.solver.workload import Workload

WORKLOAD = Workload.of(Problem(generate("complete", size=30).graph))


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    monkeypatch.setattr("metric_repair.solver.deadline.time", clock)
    return clock


def seconds_of_search(clock, checking, compiling):
    deadline = Deadline(Budget(10, clock=clock.monotonic))
    clock.now += checking
    deadline.time_check(WORKLOAD)
    clock.now += compiling
    deadline.make_up_for_compiling(compiling)
    started = clock.now
    while not deadline.search_over(WORKLOAD, 100):
        clock.now += 0.01
        deadline.time_search(clock.now - started, 0)  # On a busy machine the lanes are slow to report any work.
    return clock.now - started


@pytest.mark.parametrize("checking", [0, 0.1, 3, 20])
def test_the_search_gets_half_the_limit_after_a_long_wait_for_the_compiler(clock, checking):
    assert seconds_of_search(clock, checking, compiling=30) == pytest.approx(5, abs=0.02)


def test_a_short_wait_does_not_move_the_limit(clock):
    assert seconds_of_search(clock, checking=0, compiling=0.5) == pytest.approx(9.5, abs=0.02)


def test_a_check_that_outlasts_the_limit_leaves_the_weights_only_a_moment(clock):
    deadline = Deadline(Budget(10, clock=clock.monotonic))
    clock.now += 20
    deadline.time_check(WORKLOAD)
    deadline.make_up_for_compiling(0.001)
    deadline.time_search(20, 0)
    assert deadline.search_over(WORKLOAD, 100)
    give_up = deadline.for_weights(WORKLOAD, 100)
    clock.now += 0.5
    assert give_up()
