"""A lesson: eurodist before and after repair."""

from dataclasses import replace

import streamlit as st

from metric_repair.algorithms import run_algorithm
from metric_repair.core.numbers import show_number
from metric_repair.core.problem import Problem
from metric_repair.core.repair import Repair
from metric_repair.core.report import check_problem
from metric_repair.course.roads import MovedRoad, culprit_question, evidence, roads, suspects
from metric_repair.instances import SAMPLES
from metric_repair.ui import jobs
from metric_repair.ui.controls import MODE_TITLES
from metric_repair.ui.document import sample_document
from metric_repair.ui.learn.controls import figure_height, switch
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.onward import onward
from metric_repair.ui.stage import screen_less, show_figure, show_table
from metric_repair.ui.text import plain
from metric_repair.views.figure import Figure, TableRow, cycle_marks
from metric_repair.views.scene import whole_scene

_TEXT = r"""
This table of European road distances ships with R, and is a stock example in statistics. It is far from a metric: a
great many of its entries are longer than some route through other cities.

Are they all wrong? Hardly. One entry that is too *short* offers a false shortcut to every journey that passes near
it, and can make each look heavy. Decrease-only repair believes the shortcut and rewrites the victims. General
repair looks for the fewest entries that explain everything, so it tends to find the shortcut itself.

You can test its suspects against something that it never saw: the globe. No road is shorter than the flight between
its ends, and few are twice as long. Set the first rows of the list against their flights.

Keep some doubt. If true distances are a metric, then *at least* OPT entries are off, but nothing proves which: there
can be many optimal supports, and many weights on each. A small change may be mere rounding, and a short entry may
leave out a ferry. A sparse repair tells you where to look first.

**Try it.** Choose rows of the list to see the evidence. Then switch to *Decrease only*, and see who gets the blame.
"""

_SECONDS = 20
_LIST_HEIGHT = 168


def _play() -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        mode = switch("Mode", MODE_TITLES, "roads-mode")
        st.caption(plain(SAMPLES["eurodist"].credit))
    job = jobs.ensure(
        "roads", mode, lambda job: run_algorithm(Problem(roads(), mode), "auto", budget=job.budget(_SECONDS))
    )
    if not job.done:
        jobs.watch(job, lambda: _show_progress(job.elapsed))
        show_figure(Figure(whole_scene(roads())), "waiting", figure_height(80))
    elif job.result:
        _show_repair(job.result)
    else:
        st.error(plain(job.error))
    onward(sample_document("eurodist"), mode)


def _show_progress(seconds: float) -> None:
    st.progress(min(1.0, seconds / _SECONDS), "Repairing the table.")


def _show_repair(repair: Repair) -> None:
    found, key = suspects(repair), f"suspect-{repair.mode}"
    chosen = next((suspect for suspect in found if suspect.edge == st.session_state.get(key)), found[0])
    for column, figure, name in zip(
        st.columns(2, gap="xsmall"), _maps(repair, chosen), ("before", "after"), strict=True
    ):
        with column:
            show_figure(figure, f"lesson-{name}", screen_less(360, least=390), compact=True)
    show_table(
        ("Suspect", "In the table, km", "Repaired", "Flight"),
        [TableRow(edge, (roads().edge_name(edge), *lengths)) for edge, *lengths in found],
        "suspects",
        _LIST_HEIGHT,
        on_choose=lambda edge: st.session_state.update({key: edge}),
        selected=chosen.edge,
    )


def _maps(repair: Repair, suspect: MovedRoad) -> tuple[Figure, Figure]:
    graph, cycle = roads(), evidence(suspect)
    heavy = check_problem(Problem(graph)).heavy_edges.indices
    move = f"{show_number(suspect.old)} → {show_number(suspect.new)}"
    before = Figure(
        whole_scene(graph),
        {"broken": heavy, **cycle_marks(cycle)},
        legend={},
        title=f"Before: {len(heavy)} of {graph.edge_count} entries are heavy",
        caption=f"{cycle}." if cycle else "",
    )
    after = Figure(
        whole_scene(repair.graph),
        {"support": repair.changed, "chosen": [suspect.edge]},
        {suspect.edge: move},
        legend={},
        title=f"After: {repair}",
        caption=f"Changed entries are green. {graph.edge_name(suspect.edge)} goes {move}; "
        f"the flight is about {show_number(suspect.flight)}.",
    )
    return before, after


def _still() -> Figure:
    document = sample_document("eurodist")
    return replace(document.cycle_figure(document.worst_cycle), title=document.name)


LESSON = Lesson(slug="real-data", title="A real table", text=_TEXT, play=_play, still=_still, question=culprit_question)
