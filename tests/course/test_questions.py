"""Every possible answer to every question is marked as brute force marks it, with a reason that holds up."""

from itertools import combinations
from math import comb

import networkx as nx
import pytest

from metric_repair.course import (
    basics,
    chords,
    complete,
    counts,
    disguises,
    growing_gadget,
    noisy_table,
    region,
    roads,
    spc_rounds,
)
from metric_repair.course.questions import EdgeQuestion
from metric_repair.course.small import reweighted
from tests import reference


def all_answers(question):
    if isinstance(question, EdgeQuestion):
        edges = range(question.graph.edge_count)
        return [frozenset(chosen) for size in edges for chosen in combinations(edges, size + 1)]
    return list(question.answers)


def edges_of(cycle):
    return cycle.light | {cycle.heavy}


def least_weight(graph, edge):
    return lambda _: {next(w for w in range(20) if not reference.broken_cycles(reweighted(graph, edge, w)))}


def optimal(mode):
    return lambda question: set(reference.optimal_supports(question.graph, mode))


def fewest_copies(question):
    def lowers(copies):
        return any(
            0 in s for s in reference.optimal_supports(growing_gadget.contest(question.graph, copies).graph, "general")
        )

    return {next(copies for copies in question.answers if not lowers(copies))}


def repair_of_vertex_cover(question):
    return {reference.optimum(disguises.vertex_cover(question.graph).built, "general")}


def false_covers(question):
    graph, cycles = question.graph, reference.broken_cycles(question.graph)
    chordless = {
        frozenset(graph.edge_of(*ends) for ends in nx.utils.pairwise(labels, cyclic=True))
        for labels in nx.chordless_cycles(graph.to_networkx())
    }
    bait = [cycle for cycle in cycles if edges_of(cycle) in chordless]
    return {
        chosen
        for chosen in all_answers(question)
        if reference.covers(bait, chosen, "general") and not reference.covers(cycles, chosen, "general")
    }


def disjoint_pairs(question):
    cycles = map(edges_of, reference.broken_cycles(question.graph))
    return {first | second for first, second in combinations(cycles, 2) if not first & second}


def worst_cycles_through(question):
    cycles = reference.broken_cycles(question.graph)
    worst = max(cycle.deficit for cycle in cycles)
    return {sum(cycle.deficit == worst and question.marked[0] in cycle.light for cycle in cycles)}


RIGHT_ANSWERS = {
    basics.too_short_question: least_weight(basics.TWO_DETOURS, 0),
    basics.must_fall_question: optimal("decrease"),
    basics.light_cover_question: optimal("increase"),
    region.region_question: least_weight(reweighted(region.FOUR_POINTS, 0, 9), 1),
    growing_gadget.copies_question: fewest_copies,
    disguises.vertex_cover_question: repair_of_vertex_cover,
    chords.false_cover_question: false_covers,
    spc_rounds.disjoint_cycles_question: disjoint_pairs,
    counts.count_question: worst_cycles_through,
    complete.ratio_question: lambda question: {next(n for n in question.answers if comb(n - 1, 2) >= 8 * (n - 2))},
    roads.culprit_question: optimal("general"),
    noisy_table.suspect_question: lambda question: set(reference.optimal_supports(question.graph, "general", 0.05)),
}


@pytest.mark.parametrize("make", RIGHT_ANSWERS, ids=lambda make: make.__name__)
def test_exactly_the_right_answers_are_accepted(make):
    question = make()
    feedback = {answer: question.check(answer) for answer in all_answers(question)}
    right = {answer for answer, verdict in feedback.items() if verdict.right}
    assert right == RIGHT_ANSWERS[make](question)
    assert question.solution in right and len(right) < len(feedback)
    assert all(verdict.reason.endswith(".") and "None" not in verdict.reason for verdict in feedback.values())
    for cycle in {verdict.cycle for verdict in feedback.values() if verdict.cycle}:
        assert (cycle.heavy, frozenset(cycle.light), cycle.deficit) in reference.broken_cycles(cycle.graph)


def test_a_wrong_weight_is_answered_with_the_cycle_that_it_breaks():
    check = basics.too_short_question().check
    assert check(2).reason == "At 2, A–D is too short. B–C is 7, but B–A–D–C is 2 + 2 + 1 = 5: deficit 2."
    assert check(10).reason == "At 10, A–D is too long. A–D is 10, but A–E–D is 4 + 5 = 9: deficit 1."


def test_the_explanation_of_a_count_multiplies_to_the_count():
    question = counts.count_question()
    assert question.check(question.solution).reason.endswith("2 × 3 = 6.")
