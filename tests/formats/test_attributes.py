"""Weights in attributes: read in any spelling or refused by name, and replaced with all else left as it is."""

import io

import networkx as nx
import numpy as np
import pytest

import metric_repair as mr
from metric_repair.formats import write_bytes
from tests.formats.examples import load

ENDS = [(0, 1), (1, 2), (0, 2)]
NODES = '<node id="0"/><node id="1"/><node id="2"/>'
FORMS = {  # The file, and one edge.
    "graphml": (
        f"<graphml><!-- kept --><graph>{NODES}%s</graph></graphml>",
        '<edge source="{0}" target="{1}"><data key="lanes">2</data><data key="{2}"> {3}</data></edge>',
    ),
    "gexf": (
        f"<gexf><graph><nodes>{NODES}</nodes><edges>%s</edges></graph></gexf>",
        '<edge source="{0}" target="{1}"><attvalues><attvalue for="lanes" value="2"/><attvalue for="{2}" value="{3}"/>'
        "</attvalues></edge>",
    ),
    "gml": (
        "# kept\ngraph [ node [ id 0 ] node [ id 1 ] node [ id 2 ] %s ]",
        'edge [ source {0} target {1} lanes 2 {2} "{3}" ]\n',
    ),
    "json": ('{"nodes": [0, 1, 2], "links": [%s]}', '{{"source": {0}, "target": {1}, "lanes": 2, "{2}": "{3}"}}'),
    "networkx": ("%s", "{0} {1} {{'lanes': 2, '{2}': '{3}'}}\n"),
}


def spelled(form, name, cells):
    whole, edge = FORMS[form]
    return whole % ("," * (form == "json")).join(
        edge.format(*ends, name, cell) for ends, cell in zip(ENDS, cells, strict=True)
    )


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("cells", "weights", "mended"),
    [
        (["0x1p+0", "0x1.8p+0", "0x1.2p+3"], [1, 1.5, 9], "0x1.4p+1"),
        (["1 km", "1500 m", "9 km"], [1, 1.5, 9], "2.5 km"),
        (["0:01:00", "0:01:30", "0:09:00"], [60, 90, 540], "0:02:30"),
        (["1", "1,5", "9"], [1, 1.5, 9], "2,5"),
    ],
)
def test_weights_in_any_spelling(form, cells, weights, mended):
    graph = load(spelled(form, "dist", cells))
    assert graph.weights.tolist() == weights
    assert write_bytes(mr.repair(graph, "decrease").graph).decode() == spelled(form, "dist", [*cells[:2], mended])


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("name", "cell"), [("length", "far"), ("travel_time", "about 5"), ("km", "2 leagues")])
def test_an_unreadable_weight_is_refused_by_name(form, name, cell):
    with pytest.raises(mr.InputError, match=f"found '{cell}'"):
        load(spelled(form, name, [cell] * 3))


def test_an_edge_with_the_default_gets_a_value_of_its_own():
    graphml = (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><key id="r" for="edge" attr.name="road" '
        'attr.type="string"/><key id="w" for="edge" attr.name="km" attr.type="int"><default>1</default></key>'
        f'<graph edgedefault="undirected">{NODES}<edge source="0" target="1" /><edge source="0" target="2">'
        '<data key="r">Ü</data></edge><edge source="1" target="2">'
        '<data key="w"><![CDATA[9]]></data></edge></graph></graphml>'
    )
    gexf = (
        '<gexf xmlns="http://www.gexf.net/1.2draft"><graph><attributes class="edge"><attribute id="r" title="road" '
        'type="string"/><attribute id="w" title="km" type="integer"><default>1</default></attribute></attributes>'
        f'<nodes>{NODES}</nodes><edges><edge source="0" target="1"/><edge source="0" target="2"><attvalues>'
        '<attvalue for="r" value="Ü"/></attvalues></edge><edge source="1" target="2"><attvalues>'
        '<attvalue for="w" value="9"/></attvalues></edge></edges></graph></gexf>'
    )
    for text, read in ((graphml, nx.read_graphml), (gexf, nx.read_gexf)):
        back = read(io.BytesIO(write_bytes(load(text).with_weights(np.array([2, 3.5, 4])))))
        assert list(back.edges(data=True)) == [
            ("0", "1", {"km": 2}),
            ("0", "2", {"road": "Ü", "km": 3.5}),
            ("1", "2", {"km": 4}),
        ]


def test_a_pajek_edge_without_a_weight_gets_one():
    text = '% kept\n*Vertices 3\n*Edges\n1 2 c Red\n2 3\n1 3 9 l "far"\n*Partition p\n1\n2\n3\n'
    written = write_bytes(load(text).with_weights(np.array([4, 5, 9])))
    assert written.decode() == text.replace("2 c", "2 4 c").replace("2 3\n", "2 3 5\n")


@pytest.mark.parametrize(
    ("first", "second", "choices"),
    [
        ('timestamp="9"', 'timestamp="10"', ("weight@9", "weight@10")),
        ('start="2019-01-01" end="2020-01-01"', 'start="2020-01-01"', ("weight@2019-01-01", "weight@2020-01-01")),
        ('end="5"', 'start="5" end="6"', ("weight@", "weight@5")),
    ],
)
def test_weights_that_change_over_time_need_a_moment(first, second, choices):
    def dynamic(*weights):
        values = f'<attvalue for="weight" value="{{}}" {first}/><attvalue for="weight" value="{{}}" {second}/>'
        edges = (f'<edge source="{u}" target="{v}"><attvalues>{values}</attvalues></edge>' for u, v in ENDS)
        return FORMS["gexf"][0] % "".join(edges).format(*weights)

    text = dynamic(1, 1, 1, 1, 9, 2)
    with pytest.raises(mr.ChoiceNeeded, match="changes over time") as asked:
        load(text)
    assert asked.value.choices == choices
    early, late = (load(text, weight=choice) for choice in choices)
    assert (early.weights.tolist(), late.weights.tolist()) == ([1, 1, 9], [1, 1, 2])
    assert write_bytes(mr.repair(early, "decrease").graph).decode() == dynamic(1, 1, 1, 1, 2, 2)
    steady = load(dynamic(1, 1, 1, 1, 9, 9))
    assert write_bytes(mr.repair(steady, "decrease").graph).decode() == dynamic(1, 1, 1, 1, 2, 2)
