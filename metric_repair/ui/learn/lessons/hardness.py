"""A lesson: Vertex Cover, MULTICUT and length-bounded cut as metric repair."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import streamlit as st

from metric_repair.course import disguises
from metric_repair.course.disguises import Disguise
from metric_repair.course.small import judge, list_moves
from metric_repair.reductions.sources import Kind, SourceInstance
from metric_repair.ui.document import Document
from metric_repair.ui.learn.controls import Picked, controls, figure_height, slider, switch
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.onward import onward
from metric_repair.ui.stage import show_figure
from metric_repair.views.figure import Figure
from metric_repair.views.learn.lesson_figures import verdict_figure, without_weights
from metric_repair.views.scene import whole_scene

_TEXT = r"""
Choose the weights well, and the broken cycles become exactly the things that some famous hard problem has to hit. A
smallest cover then solves that problem.

- **Vertex Cover:** touch every edge with few vertices. Give edges weight $3$ and other pairs $2$, and add a vertex X
  at $1$ from all. Only the triangles $3 > 1 + 1$ break, one for each edge. Raising the spoke from X to a vertex mends
  all those at that vertex.
- **MULTICUT:** delete few edges to separate some pairs. Give edges weight $1$, and join each pair by an edge of
  weight $n$. A path has under $n$ edges, so each path between a pair closes a broken cycle. Old edges form a
  light cover exactly when they are a multicut.
- **Length-bounded cut:** destroy only the paths of at most $L$ edges between one pair. Do the same, with weight
  $L + 1$.

Each reduction keeps the optimum, and no solution grows on the way back. So hardness of approximation carries over, and
by the gadget it reaches general repair. Both kinds are **APX-hard**: unless P = NP, some constant ratio is out of
reach in polynomial time. If the Unique Games Conjecture holds, *every* constant is, and whole weights up to $L$ force a
ratio of $\Omega(\sqrt L)$.

**Try it.** Solve each puzzle. The repair beside it succeeds at the same click.
"""

_NAME = "From the course"
_PROBLEMS: dict[Kind, str] = {
    "multicut": "MULTICUT",
    "length-bounded-cut": "Length-bounded cut",
    "vertex-cover": "Vertex Cover",
}


def _play() -> None:
    with controls():
        name = switch("Problem", _PROBLEMS, "hard-problem")
        picked = Picked(name)
        if name == "vertex-cover":
            disguise, task = disguises.vertex_cover(), "Touch every edge"
            items, source = _chosen_vertices(disguise), SourceInstance(name, _NAME, disguise.source)
        elif name == "multicut":
            pairs = ", ".join(" from ".join(pair) for pair in disguises.PAIRS)
            disguise, task, items = disguises.multicut(), f"Cut {pairs}", picked.edges
            source = SourceInstance(name, _NAME, disguise.source, disguises.PAIRS)
            picked.clear_button()
        else:
            longest = slider("Length bound L", disguises.LENGTH_BOUNDS, 3, "length-bound")
            disguise, items = disguises.length_bounded_cut(longest), picked.edges
            task = f"Cut S–T paths of ≤ {longest} edges"
            source = SourceInstance(name, _NAME, disguise.source, (("S", "T"),), longest)
    puzzle, repair = st.columns(2, gap="xsmall")
    with puzzle:
        _show_puzzle(disguise, items, task, None if name == "vertex-cover" else picked.toggle)
    with repair:
        show_figure(_repair_figure(disguise, items), "lesson-built", figure_height(), compact=True)
    onward(Document(disguise.built, f"From {_PROBLEMS[name]}"), disguise.reduction.mode, source=source)


def _chosen_vertices(disguise: Disguise) -> frozenset[int]:
    graph = disguise.source
    labels = st.pills("Your vertices", graph.labels, selection_mode="multi", key="vertices", persist_state="session")
    return frozenset(graph.vertex_index[label] for label in labels)


def _show_puzzle(disguise: Disguise, items: frozenset[int], task: str, cut: Callable[[int], None] | None) -> None:
    graph, demand = disguise.source, disguise.reduction.source.unmet(items)
    path = demand.vertices if demand else ()
    unmet = [edge for ends in pairwise(path) if (edge := graph.edge_between(*ends)) is not None]
    figure = Figure(
        whole_scene(graph),
        {"candidate": unmet, "removed": items if cut else ()},
        vertices=() if cut else items,
        legend={"candidate": "still to hit", "removed": "cut by a click"} if cut else {"candidate": "still to hit"},
        title=task,
        caption=disguise.explain(items),
    )
    show_figure(without_weights(figure), "lesson", figure_height(), on_pick=cut, compact=True)


def _repair_figure(disguise: Disguise, items: frozenset[int]) -> Figure:
    support = disguise.reduction.image(items)
    verdict = judge(disguise.built, support, disguise.reduction.mode)
    caption = f"{verdict.cycle}." if verdict.cycle else f"A metric: {list_moves(verdict)}."
    return verdict_figure(verdict, support, title="The same, as metric repair", caption=caption)


def _still() -> Figure:
    return replace(_repair_figure(disguises.multicut(), frozenset()), title="MULTICUT as metric repair")


LESSON = Lesson(
    slug="hardness",
    title="Hard problems in disguise",
    text=_TEXT,
    play=_play,
    still=_still,
    question=disguises.vertex_cover_question,
)
