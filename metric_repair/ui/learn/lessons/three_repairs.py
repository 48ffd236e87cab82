"""A lesson: decrease-only, increase-only and general repair of one wrong weight."""

from dataclasses import replace

import streamlit as st

from metric_repair.core.graph import Graph
from metric_repair.core.modes import HARD_MODES, Mode
from metric_repair.core.wording import counted
from metric_repair.course.basics import FOUR_DETOURS, WEIGHTS, must_fall_question, optima_by_mode
from metric_repair.course.small import judge, list_moves, reweighted, smallest_cover
from metric_repair.ui.controls import MODE_TITLES
from metric_repair.ui.document import Document
from metric_repair.ui.learn.controls import controls, figure_height, slider, switch
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.onward import onward
from metric_repair.ui.stage import show_chart, show_figure
from metric_repair.views.figure import Figure
from metric_repair.views.learn.lesson_charts import optimum_chart
from metric_repair.views.learn.lesson_figures import verdict_figure

_TEXT = r"""
There are two cures for a broken cycle: lower its heavy edge, or raise a light one. What you know about your errors
decides which you allow. If readings can only come out too long, repair by **decrease only**; if only too short, by
**increase only**. **General** repair allows both, so it never needs more changes than either.

Decrease-only leaves nothing to decide. Lowering a light edge makes its cycle worse, so every heavy edge *must* fall,
at least to the distance $d$ between its ends:

$$
w'(uv) = d(u, v).
$$

That is also enough. The lowered edge only ties with a path that was there before, so no distance changes and nothing
new breaks. This is the algorithm **DMR**, and it takes $O(n^3)$ time on $n$ vertices. Since each edge moves no
further than it must, no decrease-only repair is smaller in total, or in any $\ell_p$ norm.

Once weights may rise, each cycle offers a choice of edges, and one choice can serve many cycles. That makes the other
two kinds NP-hard, even if only one size of rise is allowed. In return, they can be far more frugal.

**Try it.** Only A–B is ever wrong here. Make it too short and then too long, and compare the three kinds of repair.
"""


def _play() -> None:
    name = FOUR_DETOURS.edge_name(0)
    with controls():
        weight = slider(f"Weight of {name}", WEIGHTS, WEIGHTS[0], "three-repairs-weight")
        mode = switch("Mode", dict(reversed(MODE_TITLES.items())), "three-repairs-mode")
    graph = reweighted(FOUR_DETOURS, 0, weight)
    picture, chart = st.columns([62, 38])
    with picture:
        show_figure(_figure(graph, mode), "lesson", figure_height())
    with chart:
        optima = {MODE_TITLES[mode]: sizes for mode, sizes in optima_by_mode().items()}
        show_chart(optimum_chart(WEIGHTS, optima, name, weight), "optima", "stretch")
    onward(Document(graph, "Four detours"), mode, played=None if mode in HARD_MODES else "dmr")


def _figure(graph: Graph, mode: Mode) -> Figure:
    support = smallest_cover(graph, mode)
    verdict = judge(graph, support, mode)
    caption = f"An optimal repair: {list_moves(verdict)}." if support else "A metric already: nothing has to change."
    figure = verdict_figure(
        verdict, support, title=f"{MODE_TITLES[mode]}: {counted(len(support), 'change')}", caption=caption
    )
    return replace(figure, legend={"support": "changed"})


LESSON = Lesson(
    slug="three-repairs",
    title="Three kinds of repair",
    text=_TEXT,
    play=_play,
    still=lambda: _figure(reweighted(FOUR_DETOURS, 0, WEIGHTS[0]), "decrease"),
    question=must_fall_question,
)
