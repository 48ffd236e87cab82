import json
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

from metric_repair.cli import app

TABLE = ",a,b,c,d\na,0,20,{ac},{ad}\nb,23,0,18,40\nc,36,17,0,25\nd,{da},41,27,0\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.csv").write_text(TABLE.format(ac=39, ad=-1, da=99999))


def run(line):
    return CliRunner().invoke(app, shlex.split(line), catch_exceptions=False)


def test_directions_markers_and_filling():
    result = run("repair in.csv --directed --missing -1 --missing 99999 --mode decrease --fill --json -o out.csv")
    answer = json.loads(result.stdout)
    assert (answer["directed"], answer["changes"]) == (True, [{"u": "a", "v": "c", "old": 39, "new": 38}])
    assert "Filled 2 missing pairs" in answer["notes"][-1]
    assert Path("out.csv").read_text() == TABLE.format(ac=38, ad=60, da=63)


def test_the_verdict_counts_the_cells_that_symmetrize_changes():
    options = "in.csv --symmetrize max --missing -1 --missing 99999"
    assert run(f"check {options}").stdout.endswith("taking the larger value of each pair changes 5 cells\n")
    assert run(f"repair {options}").stdout.endswith("changes 5 further cells\n")


def test_similarities():
    Path("in.csv").write_text("query,ref,ANI\na,b,99.1\nb,c,98.7\na,c,90.2\n")
    assert "--similarity 100" in run("check in.csv").stderr
    assert json.loads(run("check in.csv --similarity 100 --json").stdout)["max_deficit"] == 7.6
