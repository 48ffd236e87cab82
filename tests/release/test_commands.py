"""A script written against the command line of release 1.0.0 goes on working."""

import json
import pkgutil
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from tests.release.inside import COMMAND_LINE
from tests.release.records import pinned

FLAGS = pinned("flags")


@pytest.mark.parametrize("command", FLAGS)
def test_the_flags_and_their_defaults(command):
    parameters = get_command(COMMAND_LINE).commands[command].params
    now = {flag: parameter.default for parameter in parameters for flag in parameter.opts if flag.startswith("-")}
    assert {flag: now.get(flag, "gone") for flag in FLAGS[command]} == FLAGS[command]


@pytest.mark.parametrize("run", pinned("runs"), ids=lambda run: run["line"])
def test_a_command_answers_as_it_did(run, inputs):
    result = CliRunner().invoke(COMMAND_LINE, shlex.split(run["line"]), input=run.get("input"), catch_exceptions=False)
    assert result.exit_code == run["exit"]
    if "prints" in run:
        assert result.stdout == run["prints"]
    if "fields" in run:
        answer = json.loads(result.stdout)
        assert {name: type(answer.get(name)).__name__ for name in run["fields"]} == run["fields"]
        assert {name: answer[name] for name in run["values"]} == run["values"]
    for name, text in run.get("writes", {}).items():
        assert Path(name).read_text("utf-8") == text
    if "columns" in run:
        heading, *rows = result.stdout.splitlines()
        assert (heading.split(",")[: len(run["columns"])], len(rows)) == (run["columns"], run["rows"])


@pytest.mark.slow
def test_both_ways_to_start_it(inputs):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))["project"]
    assert callable(pkgutil.resolve_name(project["scripts"]["metric-repair"]))
    result = subprocess.run(
        [sys.executable, "-m", "metric_repair", "check", "roads.csv", "--json"], capture_output=True
    )
    assert (result.returncode, json.loads(result.stdout)["heavy_edges"]) == (1, 1)
