"""What `show` and `play` hand to the browser, and to pyvis."""

import base64
import gzip
import html
import json
import re

import networkx as nx
import numpy as np
import pytest
from pyvis.network import Network

import metric_repair as mr
from metric_repair.reductions import from_vertex_cover
from metric_repair.views.palette import ROLES

HOSTILE = '</script></iframe><a href="x">"é→'
ROADS = mr.Graph.from_edges([(HOSTILE, "B", 2), ("B", "C", 1), ("C", "D", 3), (HOSTILE, "D", 9)])


def sent(output):
    """The data in a notebook's frame."""
    packed = re.findall(r'unpack\("([^"]+)"\)', html.unescape(output._repr_html_()))[-1]
    return json.loads(gzip.decompress(base64.b64decode(packed)))


def marked(subject):
    return {role: sorted(edges) for role, edges in sent(mr.show(subject))["look"]["marks"].items() if edges}


def test_each_result_marks_what_it_is_about():
    cycle = {"heavy": [3], "light": [0, 1, 2]}
    for subject in ROADS, ROADS.to_pandas(), mr.check(ROADS), mr.check(ROADS).heavy_edges[0], mr.verify(ROADS, []):
        assert {role: len(edges) for role, edges in marked(subject).items()} == {"heavy": 1, "light": 3}
    assert marked(mr.verify(ROADS, [(HOSTILE, "D")], "increase")) == {**cycle, "support": [3]}
    assert marked(mr.repair(ROADS, "decrease")) == marked(mr.verify(ROADS, [(HOSTILE, "D")])) == {"support": [3]}
    assert marked(mr.nearest(ROADS)) == {"support": [0, 1, 2, 3]}
    found = mr.suspects(ROADS, noise=0)
    assert (marked(found), marked(found.entries[0])) == ({"heavy": [3]}, cycle)
    assert marked(mr.check(ROADS, noise=0.5)) == marked(mr.suspects(ROADS, noise=0.5)) == {}
    assert marked(from_vertex_cover(nx.path_graph(3)))["heavy"]
    with pytest.raises(mr.InputError, match="holds no graph"):
        mr.show(mr.compare(ROADS, ["spc"]))


@pytest.mark.parametrize("graph", [mr.Graph.from_edges([]), [[0]], [[0, None], [None, 0]]])
def test_graphs_with_no_edge(graph):
    assert mr.show(graph).to_pyvis().edges == sent(mr.play(graph))["scene"]["edges"] == []


def test_a_large_graph_is_drawn_and_played_in_part():
    graph = mr.generate("grid", size=441, corrupted=0.02)
    result = mr.repair(graph, "decrease")
    for output in mr.show(graph), mr.show(result), mr.play(graph, "dmr"):
        assert 4 <= len(sent(output)["scene"]["vertices"]) <= 30 and len(output._repr_html_()) < 230_000
    assert "of the 441 vertices" in sent(mr.show(result))["scene"]["notice"] and marked(result)["support"]
    assert "too large to play" in sent(mr.play(graph, "dmr"))["trace"]["notice"]


def test_labels_stay_text_and_nothing_is_fetched(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    picture = mr.show(mr.suspects(ROADS, noise=0).entries[0])  # Its title holds the label.
    assert picture._repr_html_().count("<") == 4 and sent(picture)["scene"]["vertices"][0]["label"] == HOSTILE
    for _ in range(2):
        picture.save("own.html")
    picture.to_pyvis().write_html("pyvis.html")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["own.html", "pyvis.html"]
    for path in tmp_path.iterdir():
        page = path.read_text("utf-8")
        assert '<a href="x"' not in page and "popup.innerHTML" not in page
        assert not re.search(r'(src|href)="https?:', page)
    with pytest.raises(mr.InputError, match=r"must end in \.html"):
        picture.save("picture.png")


def test_pyvis_gets_the_same_highlighting():
    network = mr.show(ROADS).to_pyvis()
    assert isinstance(network, Network) and network.get_nodes() == list(ROADS.labels)
    assert [(edge["from"], edge["to"], edge["weight"]) for edge in network.edges] == [
        (*ROADS.ends(edge), weight) for edge, weight in enumerate(ROADS.weights)
    ]
    strokes = [ROLES[role] for role in ("light", "light", "light", "heavy")]
    assert [(edge["color"]["color"], edge["width"]) for edge in network.edges] == [
        (s.on_light, s.width) for s in strokes
    ]
    assert mr.show(mr.repair(ROADS, "decrease")).to_pyvis().edges[3]["label"] == "9 → 6"
    assert {edge["arrows"] for edge in mr.show(mr.sample("one-way-streets")).to_pyvis().edges} == {"to"}
    odd = mr.show(mr.Graph.from_edges([((0, 1), np.int64(7), 1), (np.int64(7), "7", 1)])).to_pyvis()
    assert [node["label"] for node in odd.nodes] == ["(0, 1)", "7", "7"] and odd.generate_html()


def test_yielded_edges_are_steps_beside_their_lines():
    def mine(G, mode):
        yield HOSTILE, "D"
        if mode == "increase":
            yield "C", "B"
            yield "C", "D"

    trace = sent(mr.play(ROADS, mine, "increase"))["trace"]
    lines = [trace["pseudocode"][step["line"]].strip() for step in trace["steps"][1:-1]]
    assert lines == ['yield HOSTILE, "D"', 'yield "C", "B"', 'yield "C", "D"']
    _, useless, mending, spare, closing = trace["steps"]
    assert (useless["added"], useless["heavy"], mending["added"], "heavy" in mending) == ([3], [3], [1], False)
    assert "not needed" in spare["text"] and closing["facts"]["OPT"] == "1"


def test_a_users_source_is_not_reworded_for_arcs():
    def everything(G, mode):
        return G.edges

    assert "    return G.edges" in sent(mr.play(mr.sample("one-way-streets"), everything))["trace"]["pseudocode"]


def test_a_support_that_is_no_cover_ends_on_the_cycle_that_it_misses():
    sourceless = eval("lambda G, mode: [('D', HOSTILE)]")
    closing = sent(mr.play(ROADS, sourceless, "increase"))["trace"]["steps"][-1]
    assert (closing["heavy"], closing["light"]) == ([3], [0, 1, 2]) and "misses every light edge" in closing["text"]
