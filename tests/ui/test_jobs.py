import threading
import time
from types import SimpleNamespace

import pytest

from metric_repair.core.errors import InputError
from metric_repair.ui import jobs


@pytest.fixture(autouse=True)
def session(monkeypatch):
    monkeypatch.setattr(jobs, "st", SimpleNamespace(session_state={}))
    monkeypatch.setattr(jobs, "_QUICK_SECONDS", 0)
    yield
    jobs.discard_all()


def until_stopped(job):
    budget = job.budget(60)
    while not budget.expired():
        time.sleep(0.005)
    return "stopped" if budget.stopped else "timed out"


def finished(job):
    job.wait(90)
    return job


def test_other_inputs_end_the_old_run():
    first = jobs.ensure("slot", 1, until_stopped)
    assert jobs.ensure("slot", 1, until_stopped) is first
    second = jobs.ensure("slot", 2, lambda job: "second")
    assert finished(first).result in ("stopped", None)
    assert finished(second).result == "second"


def test_leaving_a_page_ends_runs_and_keeps_results():
    done, running = finished(jobs.ensure("a", 1, lambda job: 1)), jobs.ensure("b", 1, until_stopped)
    jobs.leave_page()
    assert jobs.ensure("a", 1, until_stopped) is done
    assert finished(running).result in ("stopped", None)


def test_a_lasting_run_ends_with_its_graph_and_not_with_its_page():
    job = jobs.ensure("repair", 1, until_stopped, lasting=True)
    jobs.leave_page()
    assert jobs.ensure("repair", 1, until_stopped, lasting=True) is job and not job.should_stop()
    jobs.discard_all()
    assert job.should_stop()


def test_a_closed_session_ends_its_run(monkeypatch):
    connected = {"the session"}
    server = SimpleNamespace(is_active_session=connected.__contains__)
    monkeypatch.setattr("streamlit.runtime.get_instance", lambda: server)
    context = SimpleNamespace(session_id="the session")
    monkeypatch.setattr("streamlit.runtime.scriptrunner.get_script_run_ctx", lambda: context)
    job = jobs.ensure("slot", 1, until_stopped, lasting=True)
    assert not job.should_stop()
    connected.clear()
    assert finished(job).abandoned


def test_jobs_beyond_the_limit_wait_their_turn():
    entered = threading.Semaphore(0)
    busy = [
        jobs.ensure(str(n), 1, lambda job: (entered.release(), until_stopped(job))) for n in range(jobs.MOST_RUNNING)
    ]
    assert all(entered.acquire(timeout=60) for _ in busy)
    waiting = jobs.ensure("last", 1, lambda job: "ran")
    waiting.wait(0.3)
    assert not waiting.started
    busy[0].stop()
    assert finished(waiting).result == "ran"


def test_an_error_becomes_a_message():
    def fail(job):
        raise InputError("No good.")

    assert finished(jobs.ensure("slot", 1, fail)).error == "No good."
