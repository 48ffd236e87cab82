"""A lesson: counting the most broken cycles, and the greedy rule."""

from dataclasses import replace

import streamlit as st

from metric_repair.algorithms.shared.narration import edge_list
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import show_number
from metric_repair.core.wording import counted
from metric_repair.course.counts import DIAMONDS, count_question, tally
from metric_repair.course.small import broken_cycles, sample, smallest_cover
from metric_repair.instances import diamond_chain
from metric_repair.ui.document import Document, sample_document
from metric_repair.ui.learn.controls import Picked, controls, figure_height, slider, switch
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.onward import onward
from metric_repair.ui.stage import mount
from metric_repair.views.figure import Figure
from metric_repair.views.learn.hitting_matrix import HittingFigure
from metric_repair.views.scene import whole_scene

_TEXT = r"""
A cover is a **hitting set**: rows of the matrix with a mark in every column. Rather than all the rows of one column,
the greedy rule takes the one row with the most marks. Alas, the columns can be too many to list, and
counting paths is #P-hard. Counting *shortest* paths is easy: going outwards from $a$, their number $\#(a, v)$ is the
sum of the counts just before $v$.

And the cycles with the **largest deficit** do follow shortest paths, since a shorter detour would mean a larger
deficit still. A heavy edge $ab$ with that deficit has $\#(a, b)$ of them. If those paths can cross an edge from $s$
to $t$, it is on $\#(a, s) \cdot \#(t, b)$ of them. **Deficit greedy** adds that up over those heavy edges, takes the
edge with the top count, and counts again. When one deficit is used up, it turns to the next.

A deficit level whose top count is $N$ costs at most $(1 + \ln N)\,\mathrm{OPT}$
edges. For $\kappa$ distinct deficits the paper states the ratio $O(\kappa \log n)$. That follows if $N$ is polynomial
in $n$, but a chain of diamonds makes it exponential.

**Try it.** Each row ends in its count of the shaded columns. Click edges to take them, or let the rule choose. Can
you beat it?
"""

_VIEWS = {"tour": "Warm-up", "greedy-misses": "Beat it", "diamonds": "Diamonds"}


def _play() -> None:
    with controls():
        view = switch("View", _VIEWS, "greedy-view")
        diamonds = slider("Diamonds", DIAMONDS, 3, "greedy-diamonds") if view == "diamonds" else 0
        graph, picked = diamond_chain(diamonds) if diamonds else sample(view), Picked(f"greedy-{view}-{diamonds}")
        if not diamonds:
            best = tally(graph, picked.edges).best
            st.button("Take the top count", on_click=picked.set, args=([*picked.edges, *best[:1]],), disabled=not best)
            picked.clear_button()
    figure = _figure(graph, picked.edges, crowded=diamonds > 3) if diamonds else _with_matrix(graph, picked.edges)
    mount({**figure.data, "pickable": True}, "lesson", figure_height(), lambda event: picked.toggle(event["edge"]))
    onward(Document(graph, "A chain of diamonds") if diamonds else sample_document(view), played="greedy")


def _with_matrix(graph: Graph, removed: frozenset[int]) -> HittingFigure:
    found, cycles = tally(graph, removed), broken_cycles(graph)
    level = [cycle for cycle in cycles if cycle.deficit == found.deficit and removed.isdisjoint(cycle.edges)]
    return HittingFigure(replace(_figure(graph, removed), texts={}), cycles, removed, level, found.counts)


def _figure(graph: Graph, removed: frozenset[int], *, crowded: bool = False) -> Figure:
    found, scene = tally(graph, removed), whole_scene(graph)
    if not found.cycles:
        caption = f"You took {counted(len(removed), 'edge')}, and OPT is {len(smallest_cover(graph, 'general'))}."
        return Figure(scene, {"support": removed}, title="Every broken cycle is covered", caption=caption)
    texts = {edge: f"{show_number(graph.weights[edge])} (×{count})" for edge, count in found.counts.items()}
    light = [edge for edge in found.counts if edge not in found.heavy]
    return Figure(
        scene,
        {"heavy": found.heavy, "light": light, "removed": removed},
        texts | {edge: f"×{found.counts[edge]}" for edge in light if crowded},
        title=f"The largest deficit is {show_number(found.deficit)}, on {counted(found.cycles, 'cycle')}",
        caption=f"The top count is {found.counts[found.best[0]]}, on {edge_list(graph, found.best)}. "
        f"So far the support has {counted(len(removed), 'edge')}.",
    )


LESSON = Lesson(
    slug="deficit-greedy",
    title="Counting cycles, and greed",
    text=_TEXT,
    play=_play,
    still=lambda: _with_matrix(sample("tour"), frozenset()),
    question=count_question,
)
