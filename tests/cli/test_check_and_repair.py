import json
import os
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

import metric_repair as mr
from metric_repair import api, launcher
from metric_repair.cli import app

BROKEN = "from;to;km\na;b;1\nb;c;1,5\na;c;5\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.csv").write_text(BROKEN)


def run(line, **options):
    return CliRunner().invoke(app, shlex.split(line), catch_exceptions=False, **options)


def test_check_tells_by_its_exit_code():
    lines = ["check in.csv --tolerance 2.5", "check in.csv", "check absent.csv", "check .", "check in.csv --zeros some"]
    assert [run(line).exit_code for line in lines] == [0, 1, 2, 2, 2]


def test_check_as_json_from_standard_input():
    result = run("check - --json", input=BROKEN + "c;d;0\n")
    answer = json.loads(result.stdout)
    assert (
        answer.items() >= {"vertices": 4, "edges": 4, "heavy_edges": 1, "max_deficit": 2.5, "is_metric": False}.items()
    )
    assert result.stderr == f"Note: {answer['notes'][0]}\n"


def test_repair_as_json_and_as_files():
    result = run("repair in.csv --mode decrease --json -o out.csv --changes changes.csv")
    answer = json.loads(result.stdout)
    assert answer.items() >= {"mode": "decrease", "size": 1, "lower_bound": 1, "optimal": True}.items()
    assert answer["changes"] == [{"u": "a", "v": "c", "old": 5, "new": 2.5}]
    assert answer["seconds"] >= 0
    assert Path("out.csv").read_text() == BROKEN.replace("c;5", "c;2,5")
    assert Path("changes.csv").read_text() == "u,v,old,new\na,c,5,2.5\n"


def test_a_needed_choice_names_its_flag():
    Path("in.csv").write_text(BROKEN + "c;a;7\n")
    result = run("repair in.csv --json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "--symmetrize mean|min|max" in result.stderr
    assert run("repair in.csv --symmetrize min --algorithm dmr").exit_code == 0


@pytest.mark.parametrize(
    "options",
    [
        "-o in.csv",
        "-o link.csv",
        "--changes ./in.csv",
        "-o no/folder.csv",
        "-o .",
        "-o x.csv --changes x.csv",
        "-o x.xls",
        "-o x.phy",
        "-o x --output-format other",
        "--output-format gml",
    ],
)
def test_an_output_that_cannot_work_fails_before_the_search(options, monkeypatch):
    monkeypatch.setattr(api, "repair", lambda *_, **__: pytest.fail("the search started"))
    Path("in.csv").write_text(BROKEN + "c;d;1\n")
    Path("link.csv").symlink_to("in.csv")
    result = run(f"repair in.csv {options}")
    assert result.exit_code == 2 and result.stderr.startswith("Error: ")
    assert sorted(path.name for path in Path().iterdir()) == ["in.csv", "link.csv"]


def test_force_replaces_the_input():
    assert run("repair in.csv -o in.csv --force --algorithm dmr").exit_code == 0
    assert run("check in.csv").exit_code == 0


@pytest.mark.slow
def test_labels_cannot_steer_the_terminal():
    Path("in.csv").write_text(BROKEN.replace("a;", "[red]\x1b[2J東;"), "utf-8")
    command = [sys.executable, "-m", "metric_repair", "check", "in.csv"]
    result = subprocess.run(command, capture_output=True, env={**os.environ, "PYTHONIOENCODING": "ascii"})
    assert result.returncode == 1
    assert rb"[red]\x1b[2J\u6771-c is 5" in result.stdout


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_keeps_the_best_repair_so_far():
    np.save("hard.npy", np.random.default_rng(0).integers(1, 1000, 4950))
    command = [sys.executable, "-m", "metric_repair", "repair", "hard.npy", "--time-limit", "600", "-o", "out.npy"]
    with subprocess.Popen([*command, "--json"], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        first_line = process.stderr.readline()
        process.send_signal(signal.SIGINT)
        answer = json.loads(process.communicate()[0])
    assert "lower bound" in first_line
    assert (process.returncode, answer["finished"]) == (0, False)
    assert mr.check(mr.read("out.npy")).is_metric


def test_app_reads_the_file_before_it_launches(monkeypatch):
    calls = []
    monkeypatch.setattr(launcher, "launch", lambda **arguments: calls.append(arguments))
    assert run("app absent.csv").exit_code == 2
    assert run("app in.csv --port 8600 --no-browser --zeros missing").exit_code == 0
    file, options = Path("in.csv").resolve(), {"zeros": "missing"}
    assert calls == [
        {"file": file, "options": options, "tolerance": 0, "host": "127.0.0.1", "port": 8600, "open_browser": False}
    ]


def test_version():
    assert run("--version").stdout == f"metric-repair {mr.__version__}\n"
