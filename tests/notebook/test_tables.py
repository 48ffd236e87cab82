"""Results as short tables and as DataFrames."""

import re

import numpy as np
import pytest

import metric_repair as mr
from metric_repair.experiments import sweep

HOSTILE = '<img src=x onerror="alert(1)">'
ROADS = mr.Graph.from_edges([(HOSTILE, "B", 2), ("B", "C", 1), ("C", "D", 3), (HOSTILE, "D", 9)])
RESULTS = {
    "graph": lambda graph: graph,
    "full table": mr.fill,
    "check": mr.check,
    "repair": lambda graph: mr.repair(graph, "decrease"),
    "accepted": lambda graph: mr.verify(graph, [(HOSTILE, "D")]),
    "rejected": lambda graph: mr.verify(graph, []),
    "suspects": lambda graph: mr.suspects(graph, noise=0),
    "nearest": mr.nearest,
}


@pytest.mark.parametrize("kind", RESULTS)
def test_labels_stay_text(kind):
    page = RESULTS[kind](ROADS)._repr_html_()
    assert "&lt;img" in page and "<img" not in page and "<table" in page


def test_the_frames_hold_the_results_own_numbers():
    cycle = {"u": HOSTILE, "v": "D", "weight": 9, "detour": f"{HOSTILE}–B–C–D", "length": 6, "deficit": 3}
    change = {"u": HOSTILE, "v": "D", "old": 9, "new": 6}
    for kind, row in {"check": cycle, "rejected": cycle, "repair": change, "accepted": change}.items():
        assert RESULTS[kind](ROADS).to_pandas().to_dict("records") == [row]
    near, found = mr.nearest(ROADS), mr.suspects(ROADS, noise=0)
    assert list(near.to_pandas().itertuples(index=False)) == near.changes
    (entry,), (row,) = found.entries, found.to_pandas().to_dict("records")
    assert row.pop("worst_cycle") == str(entry.cycles[0]) and row == {name: getattr(entry, name) for name in row}


def test_a_metric_gives_empty_frames_with_their_columns():
    metric = mr.repair(ROADS).graph
    for result in mr.check(metric), mr.repair(metric), mr.verify(metric, []), mr.suspects(metric), mr.nearest(metric):
        assert result.to_pandas().empty and "u" in result.to_pandas() and "<table" not in result._repr_html_()
    assert "0 vertices" in mr.Graph.from_edges([])._repr_html_()


def test_a_display_is_short_and_a_frame_is_whole():
    roads = mr.sample("eurodist")
    page = mr.check(roads)._repr_html_()
    assert page.count("<tr>") == 11 and "94 more" in page and len(mr.check(roads).to_pandas()) == 104
    corner = [int(number) for number in re.findall(r">(\d+)</td>", roads._repr_html_())]
    assert corner == roads.to_numpy()[:8, :8].ravel().tolist()


def test_a_sweep_shows_mean_ratios_and_keeps_its_columns():
    result = sweep("complete", "size", [5], algorithms=["spc"], seeds=3)
    assert f">{np.mean([row.ratio for row in result.rows]):.2f}<" in result._repr_html_()
    assert result.to_pandas().columns[-1] == "seconds"


@pytest.mark.parametrize(
    ("call", "choice"),
    [
        (lambda: mr.sample("euro"), "eurodist"),
        (lambda: mr.sample(["tour"]), "eurodist"),
        (lambda: mr.generate(["plane"]), "grid"),
        (lambda: mr.generate("grid", n=9), "size"),
    ],
)
def test_an_unknown_name_gets_the_known_ones(call, choice):
    with pytest.raises(mr.InputError, match=choice):
        call()
