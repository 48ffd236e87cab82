"""A lesson on the page: its text, its proofs and its question on a tab each, and its figure beside them."""

import streamlit as st

from metric_repair.course.paper import RESULTS
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.proof_tab import follow_proof_link, show_proofs, theorems_of
from metric_repair.ui.learn.quiz import show_question
from metric_repair.ui.learn.syllabus import NUMBERS
from metric_repair.views.learn.terms import with_terms

_READ, _PROVE, _ANSWER = "The idea", "Why it is true", "Your turn"


def show_lesson(lesson: Lesson) -> None:
    key = f"tabs-{lesson.slug}"
    if follow_proof_link(lesson.slug):
        st.session_state[key] = _PROVE
    proving = st.session_state.get(key) == _PROVE  # A proof brings its own picture, and needs the whole width.
    words, *figure = st.columns([1] if proving else [44, 56], gap="medium")
    with words, st.container(key="lesson-words"):
        st.header(f"{NUMBERS[lesson.slug]}. {lesson.title}", anchor=False)
        names = [_READ, _PROVE, _ANSWER] if theorems_of(lesson.slug) else [_READ, _ANSWER]
        tabs = dict(zip(names, st.tabs(names, key=key, on_change="rerun"), strict=True))
        name = next((name for name, tab in tabs.items() if tab.open), _READ)
        with tabs[name]:
            if name == _PROVE:
                show_proofs(lesson.slug)
            elif name == _ANSWER:
                show_question(lesson)
            else:
                _show_text(lesson, key)
    for column in figure:
        with column, st.container(key="lesson-figure"):
            lesson.play()


def _show_text(lesson: Lesson, tabs: str) -> None:
    st.container(key="lesson-text").markdown(with_terms(lesson.text, "lesson"), unsafe_allow_html=True)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.button("Try the question", type="primary", on_click=st.session_state.update, args=({tabs: _ANSWER},))
        if names := [result.name for result in RESULTS if result.lesson == lesson.slug]:
            st.caption(f"In the paper: {', '.join(names)}.")
