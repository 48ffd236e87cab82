"""One small graph, as each kind of file spells it."""

import io
import json
from itertools import combinations

import networkx as nx
import numpy as np
import openpyxl

from metric_repair.formats import read_bytes

NAMES = ["Oslo", "Zürich", "NA", "007"]
SQUARE = [[0, 1, 9, 4.5], [1, 0, 2, 3], [9, 2, 0, 6], [4.5, 3, 6, 0]]
PAIRS = list(combinations(range(4), 2))
FROM_0, FROM_1 = list("0123"), list("1234")


def load(content, **options):
    return read_bytes(content.encode() if isinstance(content, str) else content, **options)


def edges(graph):
    return {frozenset(graph.ends(edge)): weight for edge, weight in enumerate(graph.weights.tolist())}


def expected(labels, square=SQUARE):
    return {frozenset((labels[i], labels[j])): square[i][j] for i, j in combinations(range(len(labels)), 2)}


def each_edge(template, labels=NAMES):
    return "".join(template.format(u=labels[i], v=labels[j], w=SQUARE[i][j]) for i, j in PAIRS)


def each_node(template, first=0):
    return "".join(template.format(i=i, name=name) for i, name in enumerate(NAMES, first))


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


LABELLED = [["", *NAMES], *([name, *row] for name, row in zip(NAMES, SQUARE, strict=True))]
ROWS = "0 1 9 4.5\n1 0 2 3\n9 2 0 6\n4.5 3 6 0\n"

TEXT_FILES = {
    "edge list": ("from,to,km,road\n" + each_edge("{u},{v},{w},E 6\n"), NAMES),
    "matrix": ("".join(",".join(map(str, row)) + "\n" for row in LABELLED), NAMES),
    "triangle": ("Distances;;;;\n;;;;\nOslo;0;;;\nZürich;1;0;;\nNA;9;2;0;\n007;4,5;3;6;0\n", NAMES),
    "bare matrix": (ROWS, FROM_1),
    "condensed": ("1\n9\n4.5\n2\n3\n6\n", FROM_1),
    "mash": (each_edge("{u}\t{v}\t{w}\t0\t9/1000\n") + "NA\tNA\t0\t0\t1000/1000\n", NAMES),
    "networkx": (each_edge("{u} {v} {{'weight': np.float64({w}), 'kind': 'road'}}\n"), NAMES),
    "phylip": ("    4\nOslo\nZürich     1\nNA         9 2\n007        4.5 3\n  6\n", NAMES),
    "mega": (
        "#mega\n!Title: 4;\n!Format DataType=Distance\n DataFormat=UpperRight;\n" + each_node("[ {i}] #{name}\n", 1)
        + "[ 1 2 3 4 ]\n[ 1] 1 9 4.5\n[ 2] [0.1 ] 2 3\n[ 3] [0.2 ][0.3 ] 6\n[ 4]\n",
        NAMES,
    ),
    "road atlas": ("Oslo\n1,Zürich\n9,2,Rome\n4.5,3,6,Bern\n", ["Oslo", "Zürich", "Rome", "Bern"]),
    "tsplib": (
        "NAME : x\nDIMENSION : 4\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : UPPER_ROW\n"
        "EDGE_WEIGHT_SECTION\n1 9 4.5 2\n3 6\nEOF\n",
        FROM_1,
    ),
    "dimacs": ("c roads\np sp 4 12\n" + each_edge("a {u} {v} {w}\na {v} {u} {w}\n", FROM_1), FROM_1),
    "mtx": (
        "%%MatrixMarket matrix coordinate real symmetric\n%\n4 4 6\n" + each_edge("{v} {u} {w}\n", FROM_1),
        FROM_1,
    ),
    "mtx array": ("%%MatrixMarket matrix array real general\n4 4\n" + ROWS.replace(" ", "\n"), FROM_1),
    "pajek": (
        "% x\n*Vertices 4\n" + each_node('{i} "{name}" 0.{i} 0.5\n', 1) + "*Arcs\n*Edges\n"
        + each_edge("{u} {v} {w} c Red\n", FROM_1),
        NAMES,
    ),
    "pajek matrix": ("*vertices 4\n*matrix\n" + ROWS, FROM_1),
    "graphml": (
        '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        '<key id="d0" for="node" attr.name="name"/><key id="d1" for="edge" attr.name="length"/>\n<graph>\n'
        + each_node('<node id="n{i}"><data key="d0">{name}</data></node>')
        + each_edge('<edge source="n{u}" target="n{v}"><data key="d1"> {w} </data></edge>\n', FROM_0)
        + "</graph></graphml>\n",
        NAMES,
    ),
    "gexf": (
        '<?xml version="1.0"?><gexf><graph><nodes>' + each_node('<node id="{i}" label="{name}"/>') + "</nodes><edges>"
        + each_edge("<edge source='{u}' target='{v}'\n weight='{w}'/>", FROM_0).replace("weight='1'", "")
        + "</edges></graph></gexf>\n",
        NAMES,
    ),
    "gml": (
        'Creator "x"\ngraph\n[\n' + each_node('node [ id {i} label "{name}" ]\n')
        + each_edge("edge [\nsource {u}\ntarget {v}\nvalue {w}\n]\n", FROM_0) + "]\n",
        NAMES,
    ),
    "node-link": (
        '{"metric_repair": 1, "nodes": [' + each_node('{{"id": "{name}", "x": {i}, "y": 2}}, ')[:-2] + '],\n"edges": ['
        + each_edge('{{"source": "{u}", "target": "{v}", "weight": {w}}}, ')[:-2] + "]}\n",
        NAMES,
    ),
    "d3": (
        '{"nodes": [' + each_node('{{"name": "{name}"}}, ')[:-2] + '], "links": ['
        + each_edge('{{"source": {u}, "target": {v}, "value": {w}}}, ', FROM_0)[:-2] + "]}\n",
        NAMES,
    ),
    "cytoscape": (
        '{"elements": {"nodes": [' + each_node('{{"data": {{"id": "{name}"}}}}, ')[:-2] + '], "edges": ['
        + each_edge('{{"data": {{"source": "{u}", "target": "{v}", "weight": {w}}}}}, ')[:-2] + "]}}\n",
        NAMES,
    ),
    "osrm": (f'{{"code": "Ok",\n"durations": {SQUARE}}}\n', FROM_0),
    "nested lists": (f"{SQUARE}\n", FROM_0),
    "objects": ('{"1": {"2": 1, "3": 9, "4": 4.5}, "2": {"3": 2, "4": 3}, "3": {"4": 6}}\n', FROM_1),
}  # fmt: skip

FILES = {
    **{kind: (text.encode(), labels) for kind, (text, labels) in TEXT_FILES.items()},
    "xlsx": (workbook(Notes=[["Made in 2020"]], Roads=[["Title"], [], *LABELLED]), NAMES),
    "npy": (npy(np.array(SQUARE, np.float32)), FROM_0),
    "npy condensed": (npy(np.array([SQUARE[i][j] for i, j in PAIRS])), FROM_0),
}


def as_networkx_reads(data):
    """Node-link JSON. Unless it is told otherwise, NetworkX before 3.6 looks for "links" where we write "edges"."""
    document = json.loads(data)
    return nx.node_link_graph({**document, "links": document["edges"]})
