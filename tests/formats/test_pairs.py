import gzip

import pytest
from openpyxl import Workbook

from metric_repair import Graph, InputError
from metric_repair.formats.pairs import read_pairs

CITIES = Graph.from_edges(
    [("New York", "Zürich", 1), ("Zürich", "Saint-Malo", 1), ("Saint-Malo", "Washington, DC", 1), ("=A1", "#1", 1)]
)
NUMBERS = Graph.from_edges([(1, 2, 3), (2, 3, 1), (3, 4, 1), (1, 3, 1), (0, 1, 1)])
FIRST_TWO = "New York,Zürich\nSaint-Malo,Zürich\n"


@pytest.fixture
def read(tmp_path):
    def reading(content, graph=CITIES):
        (tmp_path / "keep.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_pairs(tmp_path / "keep.csv", graph)

    return reading


@pytest.mark.parametrize(
    "content",
    [
        FIRST_TWO,
        FIRST_TWO * 2,
        FIRST_TWO.rstrip(),
        FIRST_TWO.replace("\n", "\r\n\r\n").encode("utf-8-sig"),
        FIRST_TWO.replace("\n", "\r").encode("cp1252"),
        FIRST_TWO.replace(",", "\t").encode("utf-16"),
        FIRST_TWO.replace("ü", "u\u0308").replace(" ", "\xa0"),
        FIRST_TWO.replace(",", " , ").upper(),
        FIRST_TWO.replace(",", " "),
        FIRST_TWO.replace(",", "–"),
        FIRST_TWO.replace(",", "-"),
        FIRST_TWO.replace(",", " -> "),
        gzip.compress(FIRST_TWO.encode(), mtime=0),
        "sep=;\nvon;nach;km\nNew York;Zürich;1,5\nSaint-Malo;Zürich;2\n;;\n",
        "# Measured twice\n" + FIRST_TWO,
        "Trusted pairs, March\n\nfrom,to\n" + FIRST_TWO,
        "why,from,to\nmeasured,New York,Zürich\n,Zürich,Saint-Malo\n",
        "u,v,old,new\nNew York,Zürich,1,2\nZürich,Saint-Malo,1,2\n",
        ",0,1\n0,New York,Zürich\n1,Zürich,Saint-Malo\n",
        '"from" "to"\n"1" "New York" "Zürich"\n"2" "Zürich" "Saint-Malo"\n',
        "1,New York,Zürich\n2,Zürich,Saint-Malo\n",
        ",New York,Zürich,,\n,Zürich,Saint-Malo,,\n",
        "pair\nNew York–Zürich\nZürich–Saint-Malo\n",
    ],
)
def test_a_list_is_read_however_it_was_saved(read, content):
    assert read(content).edges == {0, 1}


@pytest.mark.parametrize(
    "content",
    ["1,2\n3,4\n", "1 2 3\n3 4 1\n", "1.0,2.0\n03,04\n", ",a,b\n0,1,2\n1,3,4\n", ",0,1\n0,1,2\n1,3,4\n", "1-2\n3-4\n"],
)
def test_numbered_vertices_are_told_from_row_numbers_and_weights(read, content):
    assert read(content, NUMBERS).edges == {0, 2}


def test_awkward_labels(read):
    assert read('"Washington, DC",Saint-Malo\n#1,\'=A1\n').edges == {2, 3}


def test_a_workbook(read, tmp_path):
    book = Workbook()
    book.active.append(["Checked in March"])
    sheet = book.create_sheet("Keep")
    for row in ([], [None, "From", "To"], [None, 1, 2], [None, 3.0, 4]):
        sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    assert read((tmp_path / "book.xlsx").read_bytes(), NUMBERS).edges == {0, 2}


@pytest.mark.parametrize(
    ("content", "edges", "note"),
    [("", set(), "no pair"), ("from,to\n", set(), "no pair"), ("Oslo,Bergen\n" + FIRST_TWO, {0, 1}, "Line 1")],
)
def test_nothing_is_passed_over_in_silence(read, content, edges, note):
    found = read(content)
    assert found.edges == edges and note in found.notes[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (FIRST_TWO + "\nZurich,New York\n", "Line 4: The graph has no vertex 'Zurich'. Did you mean 'Zürich'"),
        ("New Yrok,Zürich\n" + FIRST_TWO, "Line 1: The graph has no vertex 'New Yrok'"),
        ("from;to\nOslo;Bergen\n", "Line 2: The graph has no vertex 'Oslo'. Its labels begin 'New York'"),
        ("Oslo,Bergen\n", "Line 1: The graph has no vertex 'Oslo'"),
        (FIRST_TWO + "New York,Saint-Malo\n", "Line 3: The graph has no edge New York–Saint-Malo"),
        (FIRST_TWO + "Zürich\n", "Line 3: Expected two of the graph's labels, not 'Zürich'"),
        (b"\0\1\2\3\4\5 binary", "neither text"),
    ],
)
def test_an_error_names_the_file_the_line_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=f"keep.csv: .*{message}"):
        read(content)


def test_a_wrong_number_is_not_made_right_by_other_columns(read):
    with pytest.raises(InputError, match="Line 1: The graph has no vertex '9'"):
        read("9,2,3\n", NUMBERS)


def test_a_pair_of_a_directed_graph_is_one_arc(read):
    graph = Graph.from_edges([("a", "b", 1), ("b", "a", 2), ("b", "c", 1)], directed=True)
    assert read("b,a\n", graph).edges == {1}
    with pytest.raises(InputError, match="no arc c→b, only b→c"):
        read("c→b\n", graph)
