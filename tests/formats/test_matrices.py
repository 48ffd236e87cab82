"""Every combination of shape, labels, padding and separator gives the same graph."""

from itertools import product

import numpy as np
import pytest

from metric_repair import InputError
from metric_repair.formats import write_bytes
from tests.formats.examples import FROM_1, NAMES, ROWS, edges, expected, load

CITIES = ["Oslo", "Zürich", "NA", "Rome", "Bern", "Riga", "Kyiv"]
LABELS = {
    "names": CITIES,
    "from 0": list("0123456"),
    "from 1": list("1234567"),
    "ids": ["18", "15", "24", "27", "23", "19", "22"],
}
PARTS = {
    "square": lambda i, j: True,
    "lower": lambda i, j: j <= i,
    "strictly lower": lambda i, j: j < i,
    "upper": lambda i, j: j >= i,
    "strictly upper": lambda i, j: j > i,
}


def random_square(count, seed, divisor):
    upper = np.triu(np.random.default_rng(seed).integers(11, 99, (count, count)), 1) / divisor
    return (upper + upper.T).tolist()


def table(square, labels, part, sides, padded, trimmed):
    """``trimmed`` leaves out the row and the column that a strict triangle leaves empty."""
    count = len(square)
    rows = [i for i in range(count) if not trimmed or any(PARTS[part](i, j) for j in range(count))]
    columns = [j for j in range(count) if not trimmed or any(PARTS[part](i, j) for i in range(count))]
    lines = []
    if sides in ("both", "top", "no corner", "two columns"):
        lines.append({"both": [""], "two columns": ["name", "region"]}.get(sides, []) + [labels[j] for j in columns])
    for i in rows:
        cells = [f"{square[i][j]:g}" if PARTS[part](i, j) else "" for j in columns]
        front = {"top": [], "none": [], "two columns": [labels[i], "north"]}.get(sides, [labels[i]])
        lines.append(front + (cells if padded else [cell for cell in cells if cell]))
    return lines


def cases(part, sides):
    styles = [(",", False), (";", True), ("\t", False), (" ", True)]
    for count, kind, padded, (separator, title) in product((3, 4, 7), LABELS, (True, False), styles):
        for trimmed in (False, True) if "strictly" in part else (False,):
            if separator == " " and padded and part != "square":
                continue  # Spaces cannot show an empty cell.
            if trimmed and sides in ("left", "top"):
                continue  # One label would be lost.
            if count == 3 and (part != "square" and (kind != "names" or sides == "none")):
                continue  # Too few numbers to tell labels from distances.
            if kind != "names" and (sides == "none" or (sides in ("left", "top") and part != "square")):
                continue
            yield count, kind, padded, separator, title, trimmed


@pytest.mark.slow
@pytest.mark.parametrize("sides", ["both", "no corner", "two columns", "left", "top", "none"])
@pytest.mark.parametrize("part", PARTS)
def test_every_layout_is_read_and_written_back(part, sides):
    wrong = []
    for seed, (count, kind, padded, separator, title, trimmed) in enumerate(cases(part, sides)):
        labels = (LABELS["from 1"] if sides == "none" else LABELS[kind])[:count]
        square = random_square(count, seed, (1, 10, 1)[seed % 3])
        rows = [["Road distances"], []] * title + table(square, labels, part, sides, padded, trimmed)
        text = "".join(separator.join(row) + "\n" for row in rows)
        text = text.replace(".", ",") if separator == ";" else text
        try:
            graph = load(text)
            doubled = graph.with_weights(graph.weights * 2)
            if edges(graph) != expected(labels, square) or edges(load(write_bytes(doubled))) != edges(doubled):
                wrong.append(text)
        except InputError as error:
            wrong.append(f"{text}{error}")
    assert not wrong, f"{len(wrong)} wrong, such as:\n" + "\n\n".join(wrong[:: 1 + len(wrong) // 3])


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (",007,NA,Oslo,Zürich\nOslo,4.5,9,0,1\nZürich,3,2,1,0\nNA,6,0,9,2\n007,0,6,4.5,3\n", NAMES),
        (",OSLO,ZÜRICH,na,X007\nOslo,-,1,9,4.5\nZürich,1,-,2,3\nNA,9,2,-,6\n007,4.5,3,6,-\n", NAMES),
        (",Oslo,Zürich,NA,007\nOslo,x,1,9,4.5\nZürich,1,x,2,3\nNA,9,2,x,6\n007,4.5,3,6,x\n", NAMES),
        ("#query\tOslo\tZürich\tNA\t007\nOslo\t0\nZürich\t1\t0\nNA\t9\t2\t0\n007\t4.5\t3\t6\t0\n", NAMES),
        (",,1,2,3,4\n1,Oslo,0\n2,Zürich,1,0\n3,NA,9,2,0\n4,007,4.5,3,6,0\n", FROM_1),
        (",,O,Z,N,7\nx,Oslo,0\nx,Zürich,1,0\ny,NA,9,2,0\ny,007,4.5,3,6,0\n", NAMES),
        (",,a,b,c,d\n,a,0\n,b,1,0\n,c,9,2,0\n,d,4.5,3,6,0\n\nSource: a survey in 2020\n", "abcd"),
        ("# a b c d\n" + ROWS, "abcd"),
        ("4\n" + ROWS, FROM_1),
        ("Distances in 2020\n" + ROWS, FROM_1),
        ("sep=;\n" + ROWS.replace(" ", ";"), FROM_1),
        (ROWS.replace("\n", ",\n").replace(" ", ", "), FROM_1),
        (ROWS.replace(" ", "|"), FROM_1),
        (ROWS.replace(".", ","), FROM_1),
        (ROWS.replace("0", "9999"), FROM_1),
        (ROWS.replace("0", "").replace(" ", ","), FROM_1),
        (ROWS.replace("\n", "\r\r\n"), FROM_1),
        ("0 0 0 0\n1 0 0 0\n9 2 0 0\n4.5 3 6 0\n", FROM_1),
        ("1,9,4.5,2,3,6\n", FROM_1),
        ('"x"\n1\n9\n4.5\n2\n3\n6\n', FROM_1),
        ('"","a, ""A""","b\nB",c,d\n"a, ""A""",0\n"b\nB",1,0\nc,9,2,0\nd,"4,5",3,6,0\n', ['a, "A"', "b\nB", "c", "d"]),
        (" New York b c d\nNew York 0 1 9 4.5\nb 1 0 2 3\nc 9 2 0 6\nd 4.5 3 6 0\n", ["New York", "b", "c", "d"]),
        (",a,b,c,d\ncity,,,,\na,0\nb,1,0\nc,9,2,0\nd,4.5,3,6,0\n", "abcd"),
        (",u,v,w,d\nu,0,1,9,4.5\nv,1,0,2,3\nw,9,2,0,6\nd,4.5,3,6,0\n", "uvwd"),
    ],
)
def test_matrices_as_people_save_them(text, labels):
    assert edges(load(text)) == expected(labels)


@pytest.mark.parametrize("gap", ["", "NA", "nan", "N/A", "-", "null", "inf", "#N/A"])
def test_gaps_are_missing_edges(gap):
    assert edges(load(f",a,b,c\na,0,{gap},2\nb,{gap},0,3\nc,2,3,0\n")) == {frozenset("ac"): 2, frozenset("bc"): 3}


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("0,1,2\n1,0,1\n2,1,0\n", [1, 2, 1]),
        ("0 1 2 3\n1 0 1 2\n2 1 0 1\n3 2 1 0\n", [1, 2, 3, 1, 2, 1]),
        ("0,5\n5,0\n", [5]),
        (",a,b\na,0,5\nb,5,0\n", [5]),
        ("0,0,0\n0,0,0\n0,0,0\n", [0, 0, 0]),
        ("0,1,2\n0,1,2\n1,0,1\n2,1,0\n", [1, 2, 1]),
    ],
)
def test_tiny_matrices_are_not_taken_for_labels_or_edges(text, weights):
    assert load(text).weights.tolist() == weights


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b,c\na,0,1,2\nb,1,0,far\nc,2,3,0\n", "Line 3, column 4: expected a number, found 'far'"),
        (",a,b,c\na,0,1,2\nb,1,0,-3\nc,2,-3,0\n", "Line 3, column 4: b–c has the negative weight -3"),
        (",a,b,c,d\na,#REF!,1,2,3\nb,1,0,4,5\nc,2,4,0,6\nd,3,5,6,0\n", "Line 2, column 2: expected a number"),
        (",a,b,c\na,0,1,2\nb,1,0\nc,2,3,0\n", "Line 3: expected 3 values, found 2"),
        (",a,b,c\na,0,1,2\nb,1,0,3,4\nc,2,3,0\n", "Line 3: expected 3 values, found 4"),
        (",a,b,c,d\na,0,1,2,3\nb,1,0,3,4\n", "Line 3: the matrix ends after 2 rows"),
        (",a,b,c,d\na,0,1,2,3\n", "Line 2: the matrix ends after 1 row"),
        (",a,b,c,d\na,0\nb,1,0\nc,2,3,0\n", "Line 4: the matrix ends after 3 rows"),
        (",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\nd,3,4,7\n", "Line 5: the matrix has 3 columns"),
        (
            ",a,a,c,d,e,f,h,g\n" + "".join(f"{name}{',7' * 8}\n" for name in "aacdefgh"),
            "Line 1: a label is used more than once",
        ),
        (ROWS[:-5], "Line 4: expected 4 values, found 2. The file may be cut off"),
        (ROWS[:-10], "Line 3: the matrix ends after 3 rows"),
        (ROWS.replace("1 0 2 3", "1 0 2"), "Line 2: expected 4 values, found 3"),
        (ROWS.replace("1 0 2 3", "1 0 2 3 7"), "Line 2: expected 4 values, found 5"),
        (ROWS.replace("1 0 2 3", "1 0 two 3"), "Line 2, column 3: expected a number"),
        ("0,1,2\n1,0,oops\n2,3,0\n", "Line 2, column 3: expected a number"),
        ("0,1,2\n1,0\n2,3,0\n", "Line 2: expected 3"),
        ("0\n1 0\n9 2\n4 3 6 0\n5 6 7 8 0\n", "Line 3: expected 3 values, found 2"),
        ("1\n2\n3\n4\n", "such as 3 or 6, and this one holds 4"),
        (',a,b\na,0,"1\n', "Line 2: a quotation mark is never closed"),
    ],
)
def test_a_damaged_matrix_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=message):
        load(text)
