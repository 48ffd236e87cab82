"""The sum that the app shows is the proof, term for term."""

from fractions import Fraction

import numpy as np
import pytest

import metric_repair as mr
from metric_repair.certificates.proving import prove
from metric_repair.core.budget import Budget
from metric_repair.instances import SAMPLES
from metric_repair.views.explore.reckoning import Reckoning, show_fraction
from metric_repair.views.explore.term_figure import term_figure
from metric_repair.views.scene import whole_scene

ALL_BROKEN = mr.as_graph(np.array([1, 3, 9, 27, 81, 243, 729, 2187, 6561, 19683]))


def reckonings(graph, mode="general", algorithm="auto"):
    proof = prove(mr.repair(graph, mode, algorithm, None), Budget())
    return [Reckoning(proof, position) for position in range(len(Reckoning(proof).cases))]


@pytest.mark.parametrize(
    ("graph", "mode"),
    [("tour", "general"), ("tour", "decrease"), ("one-way-streets", "increase"), ("eurodist", "general"),
     ("eurodist", "decrease"), (ALL_BROKEN, "general"), (ALL_BROKEN, "increase")],
)  # fmt: skip
def test_every_case_adds_up_to_its_bound_and_every_term_can_be_drawn(graph, mode):
    graph = SAMPLES[graph].load() if isinstance(graph, str) else graph
    scene = whole_scene(graph)
    for reckoning in reckonings(graph, mode):
        assert int(reckoning.data(0)["total"]["changes"]) == reckoning.case.bound >= reckoning.proof.repair.size
        rows, settled = reckoning.proof.pool.rows, reckoning.case.known.keys()
        menders = [edge for term in reckoning.terms if term.alone for edge in rows[term.row].counts.keys() - settled]
        assert len(menders) == len(set(menders))
        for step, term in enumerate(reckoning.terms):
            tiles = [tile for line in reckoning.data(step)["lines"] for tile in line["tiles"]]
            assert [tile["id"] for tile in tiles if tile.get("chosen")] == [step]
            marks = term_figure(lambda _: scene, reckoning, step).marks
            assert {*marks["light"], *marks.get("heavy", ())} >= rows[term.row].counts.keys()
            if cycle := reckoning.proof.pool.cycle(term.row):
                assert cycle.deficit > 0 and (cycle.detour[0], cycle.detour[-1]) == (cycle.u, cycle.v)


def test_both_bounds_are_said_where_they_differ():
    reckoning = reckonings(SAMPLES["eurodist"].load(), algorithm="spc")[0]
    repair, words = reckoning.proof.repair, reckoning.data(0)["total"]["words"]
    assert f"at most {repair.size - 35} above optimal. The algorithm's own bound was {repair.lower_bound}." in words


def test_a_click_on_an_edge_leads_to_a_cycle_that_it_can_mend():
    [reckoning] = reckonings(SAMPLES["tour"].load())
    edge = next(iter(reckoning.proof.pool.rows[reckoning.terms[2].row].counts))
    assert [reckoning.next_through(0, edge), reckoning.next_through(1, -1)] == [2, 1]


def test_fractions_read_well():
    values = [Fraction(1, 2), Fraction(21, 2), Fraction(1200), Fraction(1, 7), Fraction(1, 5000)]
    assert list(map(show_fraction, values)) == ["½", "10½", "1,200", "0.14", "0.0002"]
