"""No failure ends with 0 or 1, which scripts take for a verdict."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from metric_repair import api
from metric_repair.cli import app

TRIANGLE = "a,b,1\nb,c,1\na,c,5\n"


@pytest.mark.parametrize("command", ["check", "repair"])
@pytest.mark.parametrize(
    ("failure", "code", "message"),
    [
        (EOFError("Ran out of input"), 3, "EOFError: Ran out of input"),
        (OSError(errno.ENOSPC, "No space left on device"), 3, "Error: No space left on device."),
        (ZeroDivisionError(), 3, "METRIC_REPAIR_DEBUG"),
        (MemoryError(), 2, "not enough memory"),
        (KeyboardInterrupt(), 130, "Interrupted"),
    ],
)
def test_a_failure_is_named_and_is_no_verdict(command, failure, code, message, monkeypatch):
    def fail(*_, **__):
        raise failure

    monkeypatch.setattr(api, command, fail)
    result = CliRunner().invoke(app, [command, "-"], input=TRIANGLE, catch_exceptions=False)
    assert (result.exit_code, result.stdout) == (code, "")
    assert message in result.stderr and "Traceback" not in result.stderr


def check_into(output):
    command = [sys.executable, "-m", "metric_repair", "check", "-"]
    result = subprocess.run(command, input=TRIANGLE, stdout=output, stderr=subprocess.PIPE, text=True)
    return result.returncode, result.stderr


@pytest.mark.slow
@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_verdict_that_cannot_be_printed_is_a_failure():
    with Path("/dev/full").open("wb") as full:
        assert check_into(full) == (3, "Error: No space left on device.\n")
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as closed:
        assert check_into(closed) == (141, "")
