"""Values that are no distances: markers for no route, similarities and gaps."""

import sys

import numpy as np
import pytest

import metric_repair as mr
from metric_repair.formats import Advice, write_bytes
from tests.formats.examples import load

TABLE = ",a,b,c,d\na,0,20,{ac},{ad}\nb,20,0,18,40\nc,{ac},18,0,25\nd,{ad},40,25,0\n"
MARKERS = ["999", "99999", "99999.0", "1e9", "65535", "2147483647", "9223372036854775807", "3.4028235E38"]
IMPOSSIBLE = ["-1", "-1.000000", "-9999", "1.7976931348623157E308", "1.79769313486232e+308"]
IDENTITIES = "4\nw.fna\nx.fna\t99.1\ny.fna\t{}\t98.7\nz.fna\t88.4\t88.9\t89.3\n"


def advice(graph):
    return {note.option: note.value for note in graph.notes if isinstance(note, Advice)}


@pytest.mark.parametrize("marker", MARKERS + IMPOSSIBLE)
def test_a_marker_is_pointed_out_left_out_and_written_back(marker):
    content = TABLE.format(ac=50, ad=marker)
    if marker in IMPOSSIBLE:
        with pytest.raises(mr.InputError, match=r"Line 2, column 5.*--missing") as asked:
            load(content)
        advised = asked.value.question.choices[0]
    else:
        advised = advice(load(content))["missing"]
    for missing in (advised, [marker, 7]):
        graph = load(content, missing=missing)
        assert (graph.weights.tolist(), advice(graph)) == ([20, 50, 18, 40, 25], {})
        assert write_bytes(graph.with_weights([20, 38, 18, 40, 25])).decode() == TABLE.format(ac=38, ad=marker)


@pytest.mark.parametrize("value", [90, 100, 412, 3517.5])
def test_an_ordinary_outlier_is_no_marker(value):
    assert advice(load(TABLE.format(ac=35, ad=value))) == {}


def test_markers_in_arrays():
    for marker in (np.int64(2**63 - 1), np.finfo(np.float32).max, sys.float_info.max):
        assert mr.as_graph(np.array([1, 2, marker], dtype=type(marker)), missing=[marker]).weights.tolist() == [1, 2]


def test_several_negative_values_get_one_piece_of_advice():
    content = TABLE.format(ac=-0.002, ad=-0.01)
    with pytest.raises(mr.InputError, match=r"write 0 in its place.*--missing negative"):
        load(content)
    assert load(content, missing="negative").edge_count == 4


@pytest.mark.parametrize("options", [{"missing": ["far"]}, {"similarity": "high"}, {"directed": "yes"}])
def test_bad_options_are_named(options):
    with pytest.raises(mr.InputError, match=f"The option {next(iter(options))}"):
        load("a,b,1", **options)


def test_similarities_become_distances_and_return_as_similarities():
    content = IDENTITIES.format(90.2)
    assert advice(load(content)) == {"similarity": "100"}
    graph = load(content, similarity=100)
    assert graph.weights.tolist() == [0.9, 9.8, 11.6, 1.3, 11.1, 10.7]
    assert write_bytes(mr.repair(graph, "decrease").graph).decode() == IDENTITIES.format(97.8)


@pytest.mark.parametrize(
    ("content", "top"),
    [
        (",a,b,c\na,100,31,55\nb,31,100,20\nc,55,20,100\n", "100"),
        (",a,b,c\na,1,.5,.2\nb,.5,1,.3\nc,.2,.3,1\n", "1"),
        ("query,target,pident\na,b,31.5\nb,c,80\na,c,44\n", "100"),
        (",a,b,c\na,0,81,95\nb,81,0,90\nc,95,90,0\n", None),
        ("from,to,km\na,b,81\nb,c,90\na,c,95\n", None),
    ],
)
def test_what_looks_like_similarities(content, top):
    assert advice(load(content)).get("similarity") == top


def test_similarities_may_be_negative_but_not_above_the_top():
    assert mr.as_graph([-0.5, 0.25, 1], similarity=1).weights.tolist() == [1.5, 0.75, 0]
    with pytest.raises(mr.ChoiceNeeded, match="--similarity 100"):
        load(IDENTITIES.format(90.2), similarity=1)


@pytest.mark.parametrize("twin", ["Ａｌｄｅｒ", "ALDER", "Аlder", "Al\u200dder", "Álder"])
def test_labels_that_look_alike_are_pointed_out(twin):
    assert "look like one label" in load(f"{twin},Birch,20\nBirch,Cedar,18\nAlder,Cedar,90\n").notes[0]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (TABLE.format(ac=35, ad="{}"), {}),
        (",a,b,c,d\na,0,,,\nb,20,0,,\nc,35,18,0,\nd,{},40,25,0\n", {}),
        ("4\na\nb 20\nc 35 18\nd {} 40 25\n", {}),
        ("u,v,km,road\na,b,20,x\na,c,35,x\na,d,{},x\nb,c,18,x\nb,d,40,x\nc,d,25,x\n", {}),
        (TABLE.format(ac=35, ad="{}"), {"directed": True}),
    ],
)
@pytest.mark.parametrize("gap", ["NA", "-1"])
def test_a_missing_pair_is_named_and_filled_in_place(content, options, gap):
    graph = load(content.replace("{}", gap), missing=[gap], **options)
    assert f"a{graph.link}d" in graph.notes[-1] and "--fill" in graph.notes[-1]
    assert write_bytes(mr.fill(graph)).decode() == content.replace("{}", "60")


def test_filling_adds_rows_to_an_edge_list():
    content = b"from;to;km;road\r\na;b;0,1;E6\r\nb;c;0,2;E7\r\nx;y;1;E8"
    full = mr.fill(load(content))
    assert write_bytes(full) == content + b"\r\na;c;0,3;\r\n"
    assert "No path joins 6 others" in full.notes[0]


@pytest.mark.parametrize("directed", [False, True])
def test_filling_agrees_with_scipy(directed):
    from scipy.sparse.csgraph import floyd_warshall

    rng = np.random.default_rng(0)
    for _ in range(10):
        matrix = np.where(rng.random((7, 7)) < 0.3, rng.integers(1, 30, (7, 7)), np.inf)
        graph = mr.as_graph(matrix if directed else np.minimum(matrix, matrix.T), directed=directed)
        before, paths = graph.to_numpy(), floyd_warshall(np.nan_to_num(graph.to_numpy()))
        wanted = np.where(np.isnan(before) & np.isfinite(paths), paths, before)
        assert np.array_equal(mr.fill(graph).to_numpy(), wanted, equal_nan=True)
