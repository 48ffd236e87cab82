"""The lists, tables and sentences of a review."""

import math
from itertools import combinations, permutations

import numpy as np
import pytest

from metric_repair.core.graph import Graph
from metric_repair.core.revision import Revision
from metric_repair.views.explore.explanation import Explanation
from metric_repair.views.explore.label_search import Search, best_first
from metric_repair.views.explore.marked_table import marked_table
from metric_repair.views.explore.paged_list import Order, PagedList
from metric_repair.views.explore.short_labels import short_edge_names

PATH = Graph.from_edges((x, x + 1, x % 7) for x in range(3000))
PLACES = ["us-east-1", "us-west-1", "Hook of Holland", "São Paulo"]
ARCS = Graph.from_edges(((u, v, 1) for u, v in permutations(PLACES, 2)), directed=True)


def listed(edges, text="", order=None, length=150, selected=None):
    rows = PagedList(PATH, edges, "Edge", {"Weight": lambda rows: PATH.weights[edges[rows]]}, "")
    data = rows.data(Search(PATH, text), order, length, selected)
    return [row["cells"][0] for row in data["rows"]], data["more"]


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("us-west-1 us-east-1", "us-west-1→us-east-1"),
        ("hook of holland -> sao", "Hook of Holland→São Paulo"),
        ("São Paulo→Hook of Holland", "São Paulo→Hook of Holland"),
        ("paulo, west", "São Paulo→us-west-1"),
    ],
)
def test_a_search_puts_the_named_arc_first(text, first):
    assert ARCS.edge_name(best_first(Search(ARCS, text).edge_scores)[0]) == first


def test_a_search_reaches_beyond_the_page_and_beyond_the_list():
    names, more = listed(np.arange(0, 3000, 2)[::-1], "502")
    assert names[:4] == ["All at 502", "502–503", "2502–2503", "1502–1503"] and not more
    assert names[4] == "501–502: 4"
    assert listed(np.arange(3000), "503-502")[0] == ["502–503", "1502–1503", "2502–2503"]
    assert listed(np.arange(3000), "nowhere") == ([], False)


def test_sorting_and_paging_cover_every_row():
    edges = np.arange(3000)
    assert listed(edges, order=Order(0, -1), length=2) == (["2999–3000", "2998–2999"], True)
    assert listed(edges, order=Order(1, -1), length=2)[0] == ["6–7", "13–14"]
    assert listed(edges, length=1, selected="row 2500")[0] == ["0–1", "2500–2501"]
    names, more = listed(edges, length=3000)
    assert len(names) == 3000 and not more


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("size", [5, 150])
def test_the_table_marks_exactly_the_changed_cells(directed, size):
    pairs = (permutations if directed else combinations)(range(size), 2)
    graph = Graph.from_edges(((u, v, 1000 * u + v) for u, v in pairs), directed=directed)
    edge = graph.edge_of(size - 3, size - 1)
    table = marked_table(Revision(graph, graph.with_weights(np.where(graph.mask([edge]), 7, graph.weights))), edge)
    marked = {
        (table["rows"][r][0], table["columns"][c][0], table["cells"][r][c], new) for r, c, _, new, _ in table["marks"]
    }
    old = str(1000 * (size - 3) + size - 1)
    assert marked == {(size - 3, size - 1, old, "7"), *([] if directed else [(size - 1, size - 3, old, "7")])}
    assert table["chosen"] == table["marks"][0][:2]


@pytest.mark.parametrize(
    ("low", "high", "title", "allowed"),
    [
        (3, 5, "is 1: too short", "3 to 5"),
        (3, math.inf, "is 1: too short", "3 or more"),
        (0, 0.5, "is 1: too long", "at most 0.5"),
        (1, 1, "is 1", "only 1"),
        (0, math.inf, "is 1", "any value"),
    ],
)
def test_an_explanation_says_the_range(low, high, title, allowed):
    card = Explanation(ARCS, 0, low, high, []).data()
    assert card["title"] == f"us-east-1→us-west-1 {title}"
    assert card["sentences"] == [f"The other entries allow {allowed}."]


def test_long_labels_are_cut_only_where_they_stay_distinct():
    hall, north, south = "Council Hall, 300 State Street", *(f"Salt Lake City Division of Health {end}" for end in "NS")
    graph = Graph.from_edges([(hall, north, 1), (north, south, 1)])
    assert short_edge_names(graph, [0, 1]) == [f"Council Hall, 300 State…–{north}", f"{north}–{south}"]


def test_labels_that_begin_alike_differ_in_the_table_and_end_on_a_word_in_a_sentence():
    tokyo, seoul = "Asia Pacific (Tokyo) ap-northeast-1", "Asia Pacific (Seoul) ap-northeast-2"
    graph = Graph.from_edges([(tokyo, seoul, 1)])
    assert marked_table(Revision(graph, graph), None)["rows"] == [
        (0, tokyo, "…(Tokyo) ap…"),
        (1, seoul, "…(Seoul) ap…"),
    ]
    assert short_edge_names(graph, [0]) == ["Asia Pacific (Tokyo)…–Asia Pacific (Seoul)…"]
