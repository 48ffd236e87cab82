import csv
import io
import signal
import socket
import subprocess
import sys
from concurrent.futures import CancelledError, ThreadPoolExecutor

import pytest
from typer.testing import CliRunner

from metric_repair.cli import app
from metric_repair.experiments import executors, sweep, sweeping
from metric_repair.experiments.measuring import measure

SMALL = ["plane", "size", "5,7", "--seeds", "2", "--fixed", "corrupted=0.2", "--algorithms", "spc,greedy"]


def run(*arguments):
    return CliRunner().invoke(app, ["sweep", *map(str, arguments)])


def untimed(text):
    return [{**line, "seconds": None} for line in csv.DictReader(io.StringIO(text))]


@pytest.fixture(scope="module")
def expected():
    result = sweep("plane", "size", [5, 7], seeds=2, fixed={"corrupted": 0.2}, algorithms=["spc", "greedy"])
    return untimed(result.to_csv())


@pytest.mark.slow
def test_the_csv_goes_to_standard_output_or_a_file(expected, tmp_path):
    printed, saved = run(*SMALL), run(*SMALL, "-o", tmp_path / "rows.csv", "--workers", 2)
    assert (printed.exit_code, saved.exit_code, saved.stdout) == (0, 0, "")
    assert untimed(printed.stdout) == untimed((tmp_path / "rows.csv").read_text()) == expected
    assert "of 4 graphs done" in printed.stderr and "Wrote 8 rows" in saved.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["plane", "size", "5,x"], "'x' for size is not a number"),
        (["plane", "size", "nan"], "whole number"),
        (["moon", "size", "5"], "Unknown generator"),
        ([*SMALL, "--fixed", "density"], "NAME=X"),
        ([*SMALL, "--mode", "decrease"], "no decrease mode"),
        ([*SMALL, "-o", "."], "it is a folder"),
        ([*SMALL, "--scheduler", ""], "needs an address"),
        ([*SMALL, "--scheduler", "", "--workers", "2"], "one of --workers and --scheduler"),
    ],
)
def test_bad_input_gets_a_message_and_exit_code_2(arguments, message):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "") and message in result.stderr


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Needs POSIX signals.")
@pytest.mark.parametrize("workers", ["1", "2"])
def test_ctrl_c_keeps_the_finished_rows(workers):
    endless = ["complete", "size", "4,20", "--seeds", "1", "--algorithms", "exhaustive", "--time-limit", "inf"]
    line = [sys.executable, "-m", "metric_repair", "sweep", *endless, "--workers", workers]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stderr.readline() == "1 of 2 graphs done\n"
            process.send_signal(signal.SIGINT)
            output, notes = process.communicate(timeout=60)  # The pipes close only once no worker is left.
        finally:
            process.kill()
    assert process.returncode == 0 and notes == "Note: Stopped after 1 of 2 graphs.\n"
    assert [line["size"] for line in untimed(output)] == ["4"]


@pytest.mark.parametrize(
    ("failure", "message"), [(OSError("No disk."), "OSError: No disk."), (CancelledError(), "scheduler went away")]
)
def test_a_failing_executor_does_not_cost_the_finished_rows(monkeypatch, expected, failure, message):
    def measure_or_fail(trial, stop):
        if trial.parameters["size"] == 7:
            raise failure
        return measure(trial)

    monkeypatch.setattr(sweeping, "measure", measure_or_fail)
    monkeypatch.setattr(executors, "process_pool", lambda _: ThreadPoolExecutor(1))
    result = run(*SMALL, "--workers", 2)
    assert result.exit_code == 2 and message in result.stderr
    assert untimed(result.stdout) == expected[:4]


@pytest.fixture
def cluster():
    """A scheduler with one worker in this process, on the loopback address and with no dashboard."""
    distributed = pytest.importorskip("distributed")
    local = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        processes=False,
        host="127.0.0.1",
        protocol="tcp",
        dashboard_address=None,
        scheduler_kwargs=local,
    ) as started:
        yield started


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_rows(cluster, expected):
    result = run(*SMALL, "--scheduler", cluster.scheduler_address)
    assert result.exit_code == 0 and untimed(result.stdout) == expected
    assert cluster.workers[0].state.executed_count == 4


def test_a_cluster_without_workers_is_refused(cluster):
    cluster.sync(cluster.workers[0].close)
    result = run(*SMALL, "--scheduler", cluster.scheduler_address)
    assert result.exit_code == 2 and "has no workers" in result.stderr


@pytest.mark.parametrize("scheme", ["tcp", "pigeon"])
def test_a_scheduler_that_does_not_answer_is_named(monkeypatch, scheme):
    pytest.importorskip("distributed")
    monkeypatch.setattr(executors, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"{scheme}://127.0.0.1:{silent.getsockname()[1]}"
        result = run(*SMALL, "--scheduler", address)
    assert result.exit_code == 2 and f"No Dask scheduler answered at {address}" in result.stderr


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = run(*SMALL, "--scheduler", "inproc://unused")
    assert result.exit_code == 2 and "pip install '.[dask]'" in result.stderr
