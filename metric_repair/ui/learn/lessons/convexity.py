"""A lesson: the polygon of all repairs that change two edges."""

import streamlit as st

from metric_repair.course.region import FIRST_SUPPORT, FOUR_POINTS, at_point, region_of, region_question
from metric_repair.course.small import judge
from metric_repair.ui.document import Document
from metric_repair.ui.learn.controls import controls, figure_height, slider
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.onward import onward
from metric_repair.ui.stage import show_chart, show_figure
from metric_repair.views.figure import Figure
from metric_repair.views.learn.lesson_charts import region_chart
from metric_repair.views.learn.lesson_figures import verdict_figure

_TEXT = r"""
A cover usually supports many repairs. Let just two edges change, and call their new weights $x$ and $y$. Each repair
is then a point in the plane. What shape do those points make?

A metric asks the same of each cycle $C$ and each edge $h$ on it:

$$
w'(h) \le \sum_{e \in C \setminus h} w'(e).
$$

With the other weights fixed, each of these keeps $(x, y)$ on one side of a line. What survives them all is **closed and
convex**, here a polygon: a blend of two repairs is a repair. A larger support just adds dimensions. If the graph stays
connected without the support, each of its edges has a fixed detour as a ceiling, and the shape is bounded too.

The **Verifier’s** point is the generous one: both weights as high as they can go, up to the largest weight $M$. For
real data you may prefer the point **nearest** to the original. Measured in a straight line (the $\ell_2$ norm), a
convex set has just one. Measured by total change ($\ell_1$), a whole side can tie.

**Try it.** Steer your point into the polygon and out through each side: every wall is a cycle about to break. Then
click other edges. Can you make the polygon vanish?
"""


def _support() -> tuple[int, int]:
    return st.session_state.get("convex-support", FIRST_SUPPORT)


def _swap_in(edge: int) -> None:
    if edge not in _support():
        st.session_state["convex-support"] = (_support()[1], edge)


def _play() -> None:
    support = _support()
    region, names = region_of(FOUR_POINTS, support), [FOUR_POINTS.edge_name(edge) for edge in support]
    reach = int(max([FOUR_POINTS.weights.max(), *map(max, region.corners)])) + 1
    with controls():
        x, y = (
            slider(f"{axis}: weight of {name}", range(reach + 1), int(start), f"convex-{axis}-{support}")
            for axis, name, start in zip("xy", names, region.original, strict=True)
        )
    verdict = judge(at_point(FOUR_POINTS, support, x, y), (), "general")
    caption = f"Outside: {verdict.cycle}." if verdict.cycle else f"({x}, {y}) is a repair: no cycle is broken."
    if not region.corners:
        verdict = judge(verdict.original, support, "general")
        caption = f"Neither edge is on this cycle: {verdict.cycle}."
    picture, chart = st.columns([45, 55])
    with picture:
        figure = verdict_figure(verdict, support, title="Click an edge to swap it in", caption=caption)
        show_figure(figure, "lesson", figure_height(), on_pick=_swap_in, compact=True)
    with chart:
        show_chart(region_chart(region, (x, y), names, reach), "region", "stretch")
    onward(Document(FOUR_POINTS, "Four points"), played="verifier", support=support)


def _still() -> Figure:
    names = " and ".join(map(FOUR_POINTS.edge_name, FIRST_SUPPORT))
    corners = ", ".join(f"({x}, {y})" for x, y in region_of(FOUR_POINTS, FIRST_SUPPORT).corners)
    caption = f"The weights of {names} that give a metric form the polygon {corners}."
    return verdict_figure(judge(FOUR_POINTS, FIRST_SUPPORT, "general"), FIRST_SUPPORT, caption=caption)


LESSON = Lesson(
    slug="convexity",
    title="The repairs form a convex set",
    text=_TEXT,
    play=_play,
    still=_still,
    question=region_question,
)
