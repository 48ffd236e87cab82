"""Progress and interrupts, with a stand-in for IPython's shell. The browser test has a real kernel."""

import signal
import sys
import threading
from types import SimpleNamespace

import pytest

import metric_repair as mr
from metric_repair import long_runs
from metric_repair.experiments import find_bad_instance, sweep

TOUR = mr.sample("tour")


@pytest.fixture(autouse=True)
def usual_handler():
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job inherits none.
    yield
    assert signal.signal(signal.SIGINT, previous) is signal.default_int_handler


@pytest.fixture
def shell(monkeypatch):
    """Keeps all that the line of progress ``said``."""
    shell = SimpleNamespace(execution_count=1, kernel=None, said=[], ticked=threading.Event())

    def say(content, **_):
        shell.said.append(content["text/plain"])
        if "best" in content["text/plain"]:
            shell.ticked.set()
        return SimpleNamespace(update=say)

    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: shell))
    monkeypatch.setitem(sys.modules, "IPython.display", SimpleNamespace(display=say))
    monkeypatch.setattr(long_runs, "_cell", long_runs._Cell())
    return shell


def interrupt(after=0, times=1):
    """A ``stop`` that never asks for one, but presses Ctrl-C at a given poll."""
    polls = iter(range(10**9))

    def stop():
        if next(polls) == after:
            for _ in range(times):
                signal.raise_signal(signal.SIGINT)
        return False

    return stop


def test_a_script_is_interrupted_as_ever():
    with pytest.raises(KeyboardInterrupt):
        mr.repair(TOUR, algorithm="exhaustive", stop=interrupt())


@pytest.mark.parametrize(
    "finished",
    [
        lambda stop: mr.repair(TOUR, algorithm="exhaustive", stop=stop).finished,
        lambda stop: mr.suspects(TOUR, stop=stop).finished,
        lambda stop: mr.nearest(TOUR, stop=stop).finished,
        lambda stop: "finished" in set(mr.compare(TOUR, ["exhaustive", "spc"], stop=stop)["status"]),
        lambda stop: sweep("plane", "size", [5, 6], algorithms=["spc"], stop=stop).complete,
        lambda stop: find_bad_instance("spc", stop=stop) is not None,
    ],
)
def test_a_notebook_gets_the_best_so_far(shell, finished):
    assert not finished(interrupt())
    assert shell.said[-1] == "Interrupted: the result is the best so far."


def test_one_interrupt_leaves_a_loop_and_spares_the_next_cell(shell):
    results, stop = [], interrupt()
    with pytest.raises(KeyboardInterrupt):
        for _ in range(3):
            results.append(mr.repair(TOUR, algorithm="exhaustive", stop=stop))
    assert [mr.check(result.graph).is_metric for result in results] == [True]
    mr.repair(TOUR, algorithm="exhaustive", stop=interrupt())
    shell.execution_count += 1
    assert mr.repair(TOUR, algorithm="spc").finished


def test_a_second_interrupt_aborts(shell):
    with pytest.raises(KeyboardInterrupt):
        mr.repair(TOUR, algorithm="exhaustive", stop=interrupt(times=2))
    assert mr.repair(TOUR, algorithm="spc").finished


def test_an_interrupt_ends_an_endless_function_that_calls_the_package(shell):
    def endless(G, mode):
        signal.raise_signal(signal.SIGINT)
        while True:
            mr.repair(G, algorithm="dmr")

    table = mr.compare(TOUR, [endless, "spc"], time_limit=None)
    assert table["status"].tolist() == ["not finished", "not run"]


def test_progress_comes_with_time_and_then_goes(shell, monkeypatch):
    monkeypatch.setattr(long_runs, "_TICK_SECONDS", 60)
    mr.repair(TOUR, algorithm="spc")
    assert shell.said == []
    monkeypatch.setattr(long_runs, "_TICK_SECONDS", 0.01)

    def wait_for_two_ticks(_):
        for _ in range(2):
            shell.ticked.clear()
            shell.ticked.wait(30)

    mr.repair(TOUR, algorithm="spc", progress=wait_for_two_ticks)
    assert any("no repair yet, lower bound 1" in line for line in shell.said) and shell.said[-1] == ""
