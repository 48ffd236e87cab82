"""Wording that the algorithms' steps share."""

from collections.abc import Iterable
from itertools import islice

from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import show_number
from metric_repair.core.problem import Problem
from metric_repair.core.steps import Question
from metric_repair.core.wording import about, counted, shortened

MOST_ANSWERS = 200

_MOST_NAMED = 4
_LONGEST_LIST = 70


def edge_list(graph: Graph, edges: Iterable[int]) -> str:
    """For a sentence: "A–B, B–C and C–D", or "12 edges" where the names would be too long."""
    edges = list(edges)
    if len(edges) == 1:
        return graph.edge_name(edges[0])
    if 1 < len(edges) <= _MOST_NAMED:
        *others, last = map(graph.edge_name, edges)
        if len(text := f"{', '.join(others)} and {last}") <= _LONGEST_LIST:
            return text
    return counted(len(edges), graph.edge_noun)


def edge_set(graph: Graph, edges: Iterable[int]) -> str:
    """For a variable on display: "{A–B, B–C}", or "∅"."""
    names = [graph.edge_name(edge) for edge in edges]
    return "{" + shortened(names, ", ", most=6) + "}" if names else "∅"


def show_units(graph: Graph, units: float) -> str:
    return show_number(graph.scale.to_weight(units))


def ask(prompt: str, answers: Iterable[int]) -> Question | None:
    """A question, unless it has so many right answers that it is not worth asking."""
    listed = tuple(islice(answers, MOST_ANSWERS + 1))
    return Question(prompt, listed) if len(listed) <= MOST_ANSWERS else None


def misses(cycle: BrokenCycle, problem: Problem) -> str:
    """The rest of a sentence whose subject is a support that fails to cover the cycle."""
    return f"misses {about(problem.graph.edge_noun, problem.freedom.menders)} of a broken cycle: {cycle}"
