"""The two reference pages of the course: the index of the paper, and the departures from it."""

import streamlit as st

from metric_repair.algorithms import ALGORITHMS
from metric_repair.course.paper import DEPARTURES, RESULTS, Result
from metric_repair.instances import SAMPLES
from metric_repair.ui.document import sample_document
from metric_repair.ui.frame import icon
from metric_repair.ui.learn.navigation import link
from metric_repair.ui.learn.onward import open_player, open_reduction
from metric_repair.ui.learn.syllabus import LESSONS, NUMBERS


def show_index() -> None:
    st.header("Index of the paper", anchor=False)
    st.caption(
        "Every result of *Generalized Metric Repair on Graphs* by Fan, Gilbert, Raichel, Sonthalia and Van Buskirk, "
        "by its printed number, and where to see it at work."
    )
    with st.container(key="paper-index"):
        for row, result in enumerate(RESULTS):
            with st.container(key=f"result-{row}", horizontal=True, vertical_alignment="center", wrap=False):
                st.markdown(f"**{result.name}**", width=120)
                st.markdown(result.says, width="stretch")
                _show_live_button(result)
                link(
                    result.lesson,
                    f"{NUMBERS[result.lesson]}. {LESSONS[result.lesson].title}",
                    icon=icon("Learn"),
                    width=340,
                )


def show_departures() -> None:
    st.header("Departures from the print", anchor=False)
    st.caption("Where following the paper to the letter goes wrong, or where it is silent, and what is done instead.")
    rows = [(f"**{where}**".replace(" ", "&nbsp;"), printed, here) for where, printed, here in DEPARTURES]
    lines = [("Where", "In print", "Here, and why"), ("---",) * 3, *rows]
    st.markdown("\n".join(f"| {' | '.join(cells)} |" for cells in lines))


def _show_live_button(result: Result) -> None:
    key = f"live-{result.name}"
    if result.played and st.button("Step through", icon=icon("Step through"), type="tertiary", key=key):
        algorithm = ALGORITHMS.get(result.played)
        sample = algorithm.sample if algorithm else "tour"
        mode = SAMPLES[sample].mode
        if algorithm and mode not in algorithm.modes:
            mode = algorithm.modes[0]
        open_player(sample_document(sample), mode, result.played)
    if result.reduction and st.button("See it built", icon=icon("Reductions"), type="tertiary", key=key):
        open_reduction(result.reduction)
