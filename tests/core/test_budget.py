import itertools

from metric_repair.core.budget import Budget, WorkingClock


def test_the_working_clock_stands_still_until_the_last_wait_ends(monkeypatch):
    now = [100.0]
    monkeypatch.setattr("time.monotonic", lambda: now[0])
    clock = WorkingClock()
    budget = Budget(10, clock=clock)
    now[0] += 3
    with clock.paused():
        now[0] += 20
        with clock.paused():
            now[0] += 20
        assert budget.elapsed() == 3
    now[0] += 6
    assert (budget.remaining(), budget.expired()) == (1, False)


def test_a_share_of_a_budget_hears_its_stop():
    asked = itertools.count()
    whole = Budget(None, lambda: next(asked) == 1)
    part = whole.for_work(0.5)
    assert [part.expired(), part.expired(), part.expired(), whole.stopped] == [False, True, True, True]
