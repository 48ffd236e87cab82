from itertools import combinations

import numpy as np

from metric_repair.core.graph import Graph
from metric_repair.diagnosis.crowding import crowded_vertex, edges_at

TABLE = Graph.from_edges((u, v, 1) for u, v in combinations(range(40), 2))


def test_a_bad_row_stands_out_and_scattered_changes_do_not():
    random = np.random.default_rng(0)
    scattered = random.choice(np.setdiff1d(range(TABLE.edge_count), edges_at(TABLE, 7)), 30, replace=False)
    assert crowded_vertex(TABLE, scattered) is None
    assert crowded_vertex(TABLE, np.append(scattered, edges_at(TABLE, 7)[:15])) == (7, 15, 45, 45)
    assert crowded_vertex(TABLE, scattered[:0]) is None


def test_a_bad_row_stands_out_at_the_top_of_a_long_list():
    row = edges_at(TABLE, 7)[:12]
    ranked = np.append(
        row, np.random.default_rng(0).permutation(np.setdiff1d(range(TABLE.edge_count), edges_at(TABLE, 7)))
    )
    share = crowded_vertex(TABLE, ranked[:400])
    assert share.sentence(TABLE, "change", "largest") == "Vertex 7 carries 10 of the 10 largest changes."


def test_a_hub_is_expected_to_carry_many():
    star = Graph.from_edges((0, leaf, 1) for leaf in range(1, 30))
    assert crowded_vertex(star, np.arange(10)) is None
