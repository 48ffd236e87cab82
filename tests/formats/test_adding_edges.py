"""Filling adds its pairs to the list that a file has, and leaves the rest alone."""

import io
import json
from datetime import timedelta

import networkx as nx
import numpy as np
import openpyxl
import pytest
import scipy.io

import metric_repair as mr
from metric_repair.formats import write_bytes
from tests.formats.examples import edges, load, workbook


def roads(kind=nx.Graph):
    graph = kind()
    graph.add_nodes_from(["a", "b & c", "d"], town="yes")
    graph.add_weighted_edges_from([("a", "b & c", 2), ("b & c", "d", 3)], road="E6")
    return graph


def filled(content, **options):
    full = mr.fill(load(content, **options))
    written = write_bytes(full)
    assert not written.notes
    assert np.array_equal(load(written, **options).to_numpy(), full.to_numpy(), equal_nan=True)
    return written


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("format", ["graphml", "gexf", "gml", "pajek"])
def test_networkx_finds_the_new_edge_and_the_old_attributes(format, kind):
    stream = io.BytesIO()
    getattr(nx, f"write_{format}")(roads(kind), stream)
    written = filled(stream.getvalue(), directed=kind is nx.DiGraph)
    graph = kind(getattr(nx, f"read_{format}")(io.BytesIO(written)))
    assert (graph["a"]["d"]["weight"], graph["a"]["b & c"]["road"], graph.nodes["d"]["town"]) == (5, "E6", "yes")
    assert graph.number_of_edges() == 3


@pytest.mark.parametrize(
    ("document", "added"),
    [
        (nx.node_link_data(roads()), {"source": "a", "target": "d", "weight": 5}),
        (
            {"links": [{"data": {"source": u, "target": u + 1, "km": u + 2, "id": "}"}} for u in (0, 1)]},
            {"data": {"source": 0, "target": 2, "km": 5}},
        ),
        (
            {"by": "me", "legs": [{"origin": u, "dest": v, "route": {"length": "2 km"}} for u, v in ("ab", "bc")]},
            {"origin": "a", "dest": "c", "route": {"length": "4 km"}},
        ),
    ],
)
def test_json_gets_records_like_its_own(document, added):
    name = next(name for name in ("links", "edges", "legs") if name in document)
    assert json.loads(filled(json.dumps(document, indent=2))) == document | {name: [*document[name], added]}


def test_json_lines_get_a_line():
    lines = '{"from": "a", "to": "b", "km": 2}\n{"from": "b", "to": "c", "km": 3}\n'
    assert filled(lines).decode() == lines + '{"from": "a", "to": "c", "km": 5}\n'


def test_dimacs_gets_both_arcs_and_a_new_count():
    content = "c roads\r\np sp 3 4\r\na 1 2 2\r\na 2 1 2\r\na 2 3 3\r\na 3 2 3"
    assert filled(content).decode() == content.replace("3 4", "3 6") + "\r\na 1 3 5\r\na 3 1 5"


@pytest.mark.parametrize("directed", [False, True])
def test_a_symmetric_sparse_matrix_stays_a_triangle(directed):
    content = "%%MatrixMarket matrix coordinate integer symmetric\n% roads\n3 3 2\n2 1 2\n3 2 3\n"
    written = filled(content, directed=directed)
    assert written.decode() == content.replace("3 3 2", "3 3 3") + "3 1 5\n"
    assert scipy.io.mmread(io.BytesIO(written)).toarray()[0, 2] == 5


@pytest.mark.parametrize("spell", [int, lambda count: timedelta(minutes=count), "{} km".format])
def test_a_sheet_gets_rows(spell):
    rows = [["from", "to", "length", "road"], [1, "007", spell(2), "E6"], ["007", "c", spell(3), "E7"]]
    book = openpyxl.load_workbook(io.BytesIO(filled(workbook(Roads=rows, Notes=[["kept"]]))), read_only=True)
    assert list(map(list, book["Roads"].values)) == [*rows, [1, "c", spell(5), None]]
    assert book["Notes"]["A1"].value == "kept"


def test_without_room_the_loss_is_announced():
    full = mr.fill(load(workbook(Roads=[["from", "to", "km"], ["a", "b", 2], ["b", "c", 3], ["Total", None, 5]])))
    written = write_bytes(full)
    assert "afresh" in written.notes[0]
    assert edges(load(written)) == edges(full)
