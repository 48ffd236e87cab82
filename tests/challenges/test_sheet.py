import re

from metric_repair.challenges.exercises import exercises
from metric_repair.challenges.levels import LEVELS
from metric_repair.core.graph import Graph
from metric_repair.views.challenges.sheet_drawing import drawing
from metric_repair.views.challenges.sheet_page import sheet_html
from tests import reference

EASY = [LEVELS[number] for number in (1, 2, 3, 4)]


def test_the_key_agrees_with_brute_force():
    verdicts = set()
    for exercise in (found for seed in range(4) for found in exercises(EASY, seed)):
        graph, mode = exercise.graph, exercise.puzzle.level.mode
        cycles = reference.broken_cycles(graph)
        deficits = {cycle.heavy: cycle.deficit for cycle in sorted(cycles, key=lambda cycle: cycle.deficit)}
        assert {cycle.heavy: cycle.deficit for cycle in exercise.heavy_edges} == deficits
        assert reference.covers(cycles, exercise.proposal, mode) == (exercise.refutation is None)
        assert set(exercise.rivals.best_covers) == set(reference.optimal_supports(graph, mode))
        assert not reference.broken_cycles(exercise.repaired)
        assert set((exercise.repaired.weights != graph.weights).nonzero()[0]) == exercise.rivals.best_covers[0]
        verdicts.add(exercise.refutation is None)
    assert verdicts == {True, False}


def test_a_seed_fixes_the_sheet_and_each_exercise():
    def sheet(seed):
        return sheet_html(exercises(EASY, seed), 0, with_key=True)

    assert sheet(7) == sheet(7) != sheet(8)
    assert exercises(EASY[2:3], 7)[0].puzzle == exercises(EASY, 7)[2].puzzle


def test_the_sheet_stands_alone_and_keeps_the_answers_to_the_key():
    chosen = exercises(LEVELS.values(), 1)
    alone, keyed = (sheet_html(chosen, 1, with_key=with_key) for with_key in (False, True))
    assert (alone.count("<svg"), keyed.count("<svg")) == (len(LEVELS), 2 * len(LEVELS))
    assert not re.search(r"https?:|<script|src=|href=", keyed)
    for exercise in chosen:
        assert str(exercise.heavy_edges[0]) in keyed and str(exercise.heavy_edges[0]) not in alone


def test_labels_stay_text_in_a_drawing():
    assert "&lt;b&gt;" in drawing(Graph.from_edges([("<b>", "x", 1)]))
