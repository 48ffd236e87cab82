"""Reading and writing with ``directed``, and what ``symmetrize`` costs."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import metric_repair as mr
from metric_repair import formats
from metric_repair.formats import DirectionsDiffer, write_bytes
from tests.formats.examples import load

TABLE = ",a,b,c,d\na,0,20,35,90\nb,23,0,18,40\nc,36,17,0,25\nd,58,,27,0\n"
MATRIX = np.array([[0, 20, 35, 90], [23, 0, 18, 40], [36, 17, 0, 25], [58, np.nan, 27, 0]])
ARCS = [(i, j, int(MATRIX[i, j])) for i in range(4) for j in range(4) if MATRIX[i, j] > 0]
ROWS = "0 20 35 90\n23 0 18 40\n36 17 0 25\n58 NA 27 0\n"
FILES = {
    "matrix": TABLE,
    "columns in another order": ",d,a,b,c\na,90,0,20,35\nb,40,23,0,18\nc,25,36,17,0\nd,0,58,,27\n",
    "bare": ROWS,
    "edge list": "".join(f"{u},{v},{w}\n" for u, v, w in ARCS),
    "target first": "to,from,km\n" + "".join(f"{v},{u},{w}\n" for u, v, w in ARCS),
    "phylip": "4\n" + "".join(f"{name:10} {row}\n" for name, row in zip("abcd", ROWS.splitlines(), strict=True)),
    "nexus": f"#NEXUS\nbegin distances; dimensions ntax=4; format nolabels triangle=both; matrix\n{ROWS}; end;\n",
}


def same(graph, matrix):
    return graph.directed and np.array_equal(graph.to_numpy(), matrix, equal_nan=True)


@pytest.mark.parametrize("kind", FILES)
def test_arcs_are_read_and_only_the_changed_cell_is_written(kind):
    graph = load(FILES[kind], directed=True)
    assert same(graph, MATRIX)
    assert formats.describe(graph).startswith("4 vertices and 11 arcs")
    mended = graph.with_weights(np.where(graph.weights == 90, 60, graph.weights))
    assert write_bytes(mended).decode() == FILES[kind].replace("90", "60")
    with pytest.raises(DirectionsDiffer, match=r"--directed.*--symmetrize mean\|min\|max") as asked:
        load(FILES[kind])
    assert (asked.value.option, asked.value.choices) == ("symmetrize", ("mean", "min", "max"))


@pytest.mark.parametrize("format", ["csv", "tsv", "edgelist", "matrix", "nexus", "npy"])
def test_arcs_survive_a_conversion(format):
    assert same(load(write_bytes(load(TABLE, directed=True), format), directed=True), MATRIX)


def test_objects_keep_their_directions():
    u, v, weights = zip(*ARCS, strict=True)
    frame = pd.DataFrame(ARCS, columns=["source", "target", "weight"])
    network = nx.from_pandas_edgelist(frame, edge_attr=True, create_using=nx.DiGraph)
    for obj in (MATRIX, MATRIX.tolist(), pd.DataFrame(MATRIX), frame, network, sparse.coo_array((weights, (u, v)))):
        assert same(mr.as_graph(obj, directed=True), MATRIX)
    graph = mr.as_graph(MATRIX, directed=True)
    assert mr.as_graph(graph) is graph
    assert np.array_equal(mr.as_graph(graph, symmetrize="min").to_numpy(), np.fmin(MATRIX, MATRIX.T))


def test_what_is_undirected_runs_both_ways():
    square = np.array([[0, 1, 9], [1, 0, 2], [9, 2, 0]])
    for obj in (nx.from_numpy_array(square), [1, 9, 2], mr.as_graph(square)):
        assert same(mr.as_graph(obj, directed=True), square)
    triangle = load("a,0\nb,1,0\nc,9,2,0\n", directed=True)
    assert same(triangle, square)
    both = triangle.with_weights(np.minimum(triangle.weights, 3))
    assert write_bytes(both) == b"a,0\nb,1,0\nc,3,2,0\n"
    one = triangle.with_weights(np.where(triangle.u < triangle.v, both.weights, triangle.weights))
    assert same(load(write_bytes(one), directed=True), one.to_numpy())


def test_an_empty_or_zero_triangle_is_no_filler_among_arcs():
    for below, count in ((np.nan, 3), (0, 6)):
        graph = mr.as_graph([[0, 1, 9], [below, 0, 2], [below, below, 0]], directed=True)
        assert graph.edge_count == count
        assert "leave out --directed" in graph.notes[0]


def test_arcs_without_a_reverse_are_pointed_out():
    assert "--directed" in mr.as_graph(nx.DiGraph([(0, 1, {"weight": 2})])).notes[0]


def test_symmetrize_among_arcs_settles_only_repeated_arcs():
    content = "a,b,1\na,b,3\nb,a,7\n"
    with pytest.raises(mr.ChoiceNeeded, match="a→b is 1") as asked:
        load(content, directed=True)
    assert "--directed" not in str(asked.value)
    assert load(content, directed=True, symmetrize="max").weights.tolist() == [3, 7]
    with pytest.raises(mr.InputError, match="Give only one"):
        load(TABLE, directed=True, symmetrize="mean")


@pytest.mark.parametrize("rule", formats.SYMMETRIZE)
def test_the_further_cells_are_those_that_differ_in_the_file(rule):
    content = TABLE.replace("58", "88")
    repair = mr.repair(load(content, symmetrize=rule), algorithm="dmr", mode="decrease")
    differing = sum(
        a != b for a, b in zip(content.split(","), write_bytes(repair.graph).decode().split(","), strict=True)
    )
    further = json.loads(formats.repair_json(repair))["symmetrized_cells"]
    assert (repair.size, further) == (1, differing - 2)
    assert formats.with_merged_cells(repair, repair).endswith(f"changes {further} further cells")
    assert formats.with_merged_cells("Fine", load(content, directed=True)) == "Fine"
