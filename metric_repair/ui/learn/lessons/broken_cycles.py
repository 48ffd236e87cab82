"""A lesson: move one weight, and watch cycles break."""

from dataclasses import replace

import streamlit as st

from metric_repair.core.graph import Graph
from metric_repair.core.wording import counted
from metric_repair.course.basics import TWO_DETOURS, WEIGHTS, too_short_question
from metric_repair.course.small import broken_cycles, judge, reweighted
from metric_repair.ui.document import Document
from metric_repair.ui.learn.controls import controls, figure_height, slider
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.onward import onward
from metric_repair.ui.stage import show_figure
from metric_repair.views.figure import Figure
from metric_repair.views.learn.lesson_figures import verdict_figure

_TEXT = r"""
Distances obey one law: going straight is never longer than going round. Measured distances, from road tables to
network delays, break it all the time.

Draw the measurements as a graph with a weight $w(e)$ on each edge. A cycle $C$ is **broken** when one of its edges,
the **heavy** edge $h$, outweighs all the others, its **light** edges, put together. The excess is its **deficit**:

$$
\delta(C) = w(h) - \sum_{e \in C \setminus h} w(e) > 0.
$$

A tie is fine. A graph with no broken cycle is a **metric**, and *metric repair* asks for the fewest weights to change
to get one (Problem 2.1). That number is called OPT.

A graph can have exponentially many cycles, but you need not look at them all. The light edges of a broken cycle are a
detour between the ends of $h$. So an edge is heavy in *some* cycle exactly when it is longer than the *shortest* path
between its ends, and one round of shortest paths finds every such edge.

**Try it.** Slide A–D down until the graph is a metric, and then keep going. Which edge looks guilty now, and which
one did you actually touch?
"""

_TOO_LONG = 12


def _play() -> None:
    edge = st.session_state.get("moved-edge", 0)
    name, start = TWO_DETOURS.edge_name(edge), int(TWO_DETOURS.weights[edge]) if edge else _TOO_LONG
    with controls():
        weight = slider(
            f"Weight of {name}. Click another edge to move that one instead.", WEIGHTS, start, f"moved-{edge}"
        )
    graph = reweighted(TWO_DETOURS, edge, weight)
    figure = replace(_figure(graph), vertices=(graph.u[edge], graph.v[edge]))
    show_figure(figure, "lesson", figure_height(), on_pick=lambda edge: st.session_state.update({"moved-edge": edge}))
    onward(Document(graph, "Two detours"))


def _figure(graph: Graph) -> Figure:
    verdict, count = judge(graph, (), "general"), len(broken_cycles(graph))
    title = counted(count, "broken cycle") if count else "A metric"
    caption = f"{verdict.cycle}." if verdict.cycle else "No edge is longer than a detour between its ends."
    return verdict_figure(verdict, title=title, caption=caption)


LESSON = Lesson(
    slug="broken-cycles",
    title="Broken cycles",
    text=_TEXT,
    play=_play,
    still=lambda: _figure(reweighted(TWO_DETOURS, 0, _TOO_LONG)),
    question=too_short_question,
)
