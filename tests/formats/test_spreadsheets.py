"""Tables of realistic size, and what people put around them."""

from dataclasses import replace

import pytest

from metric_repair import ChoiceNeeded, InputError
from metric_repair.formats import write_bytes
from tests.formats.examples import FROM_1, LABELLED, NAMES, each_edge, edges, expected, load
from tests.formats.sheets import MARGINS, PARTS, random_sheet


def text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def check(sheet):
    graph = load(sheet.text)
    assert edges(graph) == expected(sheet.labels, sheet.square), sheet.recipe
    changed = graph.with_weights([round(weight + 7 * (edge == 1), 3) for edge, weight in enumerate(graph.weights)])
    written = write_bytes(changed)
    assert edges(load(written)) == edges(changed), sheet.recipe
    lines = zip(sheet.text.splitlines(), written.decode().splitlines(), strict=True)
    assert sum(old != new for old, new in lines) in (1, 2), sheet.recipe
    return graph


@pytest.mark.parametrize("part", PARTS)
@pytest.mark.parametrize("sides", ["both", "left", "top", "none"])
def test_padded_tables_are_read_whatever_their_values(part, sides):
    for seed in range(3):
        check(random_sheet(f"{part} {sides} {seed}", part=part, sides=sides))


def test_mixed_spellings_in_a_lower_triangle_are_no_headings():
    for seed in range(25):
        sheet = random_sheet(seed, part="lower", sides="left", spelling="mixed")
        assert edges(load(sheet.text)) == expected(sheet.labels, sheet.square), sheet.recipe


@pytest.mark.parametrize("margin", MARGINS)
@pytest.mark.parametrize("sides", ["both", "left"])
def test_what_stands_beside_a_matrix_is_skipped_and_kept(margin, sides):
    for seed in range(2):
        graph = check(random_sheet(f"{margin} {sides} {seed}", margin=margin, sides=sides))
        assert any("skipped" in note for note in graph.notes) == (margin != "right")


def test_labels_on_the_right_in_another_order():
    rows = [[*row[:0:-1], row[0] or "town"] for row in LABELLED]
    assert edges(load(text(rows))) == expected(NAMES)


def test_totals_without_a_corner():
    rows = [["a", "b", "c", "Sum"], ["a", 0, 1, 2, 3], ["b", 1, 0, 4, 5], ["c", 2, 4, 0, 6], ["Sum", 3, 5, 6, 14]]
    assert load(text(rows, " ")).labels == ("a", "b", "c")


@pytest.mark.parametrize("diagonal", ["0", ""])
def test_a_vertex_may_be_called_max(diagonal):
    people = ["Ann", "Bob", "Cy", "Max"]
    rows = [
        ["", *people],
        *([name, *(cell or diagonal for cell in row[1:])] for name, row in zip(people, LABELLED[1:], strict=True)),
    ]
    assert edges(load(text(rows))) == expected(people)


def test_a_repeated_name_gives_two_vertices():
    graph = load(text(LABELLED).replace("007", "Zürich"))
    assert edges(graph) == expected(["Oslo", "Zürich (2)", "NA", "Zürich (4)"])
    assert "'Zürich'" in graph.notes[0]


def test_matrices_under_one_another_need_a_choice():
    doubled = [LABELLED[0], *([row[0], *(2 * cell for cell in row[1:])] for row in LABELLED[1:])]
    content = text([["km"], *LABELLED, [], ["minutes"], *doubled])
    with pytest.raises(ChoiceNeeded) as asked:
        load(content)
    assert asked.value.choices == ("km", "minutes")
    assert edges(load(content, weight="km")) == expected(NAMES)
    second = load(content, weight="minutes")
    assert second.weights.tolist() == (2 * load(content, weight=1).weights).tolist()
    assert write_bytes(second.with_weights([3, *second.weights[1:]])).decode().startswith(text([["km"], *LABELLED]))


@pytest.mark.parametrize("below", ["Total,,25.5\n", "\nTotal,25.5\n", "\n\n1,Oslo,\n2,Zürich,\n"])
def test_rows_under_an_edge_list(below):
    graph = load("from,to,km\n" + each_edge("{u},{v},{w}\n") + below)
    assert (edges(graph), graph.vertex_count) == (expected(NAMES), 4)
    assert "under the table" in graph.notes[0]


def test_most_of_a_file_is_never_skipped():
    measurements = "".join(f"sample {k},{k}.5 leagues,{k}.25 leagues,x\n" for k in range(9))
    for content in (measurements + "from,to,km\na,b,1\n", text(LABELLED) + "\n" + "1.5,2.5,3.5\n" * 30):
        with pytest.raises(InputError):
            load(content)


@pytest.mark.parametrize("heading", ["rownames,x", '"","x"', '"x"'])
def test_a_numbered_condensed_vector(heading):
    separator = "," if "," in heading else " "
    content = heading + "\n" + text(enumerate([1, 9, 4.5, 2, 3, 6], 1), separator)
    graph = load(content)
    assert edges(graph) == expected(FROM_1)
    assert write_bytes(graph.with_weights([1, 3, 4.5, 2, 3, 6])).decode() == content.replace("9", "3")


def test_totals_above_the_distances():
    assert edges(load(text([LABELLED[0], ["Total", 14.5, 6, 17, 13.5], *LABELLED[1:]]))) == expected(NAMES)


def test_a_matrix_that_fits_no_layout_is_no_edge_list():
    with pytest.raises(InputError, match="Line 1: these headings are also the labels"):
        load(",a,b,c,d\nheight,7,8,8,5\na,0,1,9,4\nb,1,0,2,3\nc,9,2,0,6\nd,4,3,6,0\n")


def test_a_triangle_is_never_shifted_onto_its_zeros():
    rows = [[f"Stop {i}", *(0 if i == j else 10 + i * j if j < i else "" for j in range(7))] for i in range(7)]
    assert edges(load(text([["Report", *[""] * 7], *rows]))) == edges(load(text(rows)))
    rows[0][1] = "#DIV/0!"
    with pytest.raises(InputError):
        load(text(rows))


def test_an_empty_column_of_distances_is_pointed_out():
    assert "'distance' is empty" in load("from,to,distance,lanes\n" + each_edge("{u},{v},,2\n")).notes[0]


@pytest.mark.parametrize("heading", ["Total", "Yhteensä"])
@pytest.mark.parametrize(("beside", "under"), [(True, False), (False, True), (True, True)])
def test_stale_totals_are_announced_and_stay_totals(heading, beside, under):
    sums = [heading, *(sum(row[1:]) for row in LABELLED[1:])]
    rows = [[*row, total][: 5 + beside] for row, total in zip(LABELLED, sums, strict=True)]
    graph = load(text(rows + [[*sums, 51][: 5 + beside]] * under))
    assert not write_bytes(graph).notes
    mended = graph.with_weights([1, 3, 4.5, 2, 3, 6])
    written = write_bytes(mended)
    assert "totals" in written.notes[0]
    assert edges(load(written)) == edges(mended)


@pytest.mark.parametrize("padding", ["", ","])
@pytest.mark.parametrize("labels", [["a,", "b,", "c,", "d,"], [""] * 4])
def test_a_triangle_of_similarities_is_not_shifted_off_its_diagonal(labels, padding):
    rows = ["100", "99,100.0", "91,98,100", "95.5,97,94,100"]
    content = "".join(f"{labels[k]}{row}{padding * (3 - k)}\n" for k, row in enumerate(rows))
    assert edges(load(content, similarity=100)) == expected("abcd" if labels[0] else FROM_1)


def test_two_rows_and_columns_of_totals():
    rows = [[*row, sum(row[1:]), sum(row[1:]) / 4] for row in LABELLED[1:]]
    under = [[name, *(row[k] for row in rows), corner, ""] for name, k, corner in (("Sum", 5, 51), ("Mean", 6, ""))]
    assert edges(load(text([[*LABELLED[0], "Sum", "Mean"], *rows, *under]))) == expected(NAMES)


def test_numbers_above_a_triangle_are_no_distances():
    content = "\t1\t2\t3\t4\n\t0\t1\t9\t4.5\n\t\t0\t2\t3\n\t\t\t0\t6\n\t\t\t\t0\n"
    assert edges(load(content)) == expected(FROM_1)


@pytest.mark.parametrize("corner", ["", ",", ",town"])
def test_three_columns_in_reverse_are_no_edge_list(corner):
    graph = load(f"C,B,A{corner}\n9,1,0,A\n2,0,1,B\n0,2,9,C\n")
    assert edges(graph) == expected("ABC")


@pytest.mark.parametrize("blank", [[1], [2], [4], [1, 2, 3, 4]])
def test_blank_rows_between_clock_times(blank):
    rows = [LABELLED[0], *([row[0], *(f"0:{int(2 * cell):02}" for cell in row[1:])] for row in LABELLED[1:])]
    graph = load("".join(",,,,\n" * (k in blank) + text([row]) for k, row in enumerate(rows)))
    assert graph.weights.tolist() == [2, 18, 9, 4, 6, 12]
    assert graph.notes == ("All weights are counted in minutes.",)


def test_labels_like_amounts_beside_a_small_triangle():
    assert edges(load("0h,,1,9\n6h,,,2\n12h,,,\n")) == expected(["0h", "6h", "12h"])


@pytest.mark.parametrize("format", ["csv", "tsv"])
def test_labels_that_hold_other_separators(format):
    labels = ["a b", "a,b", "weight", "2", "a|b"]
    graph = replace(load("0 1 2 3 4\n1 0 5 6 7\n2 5 0 8 9\n3 6 8 0 1\n4 7 9 1 0\n"), labels=tuple(labels))
    assert edges(load(write_bytes(graph, format))) == edges(graph)
