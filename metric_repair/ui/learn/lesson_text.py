"""The words of a lesson: its text on one tab, and its question on the next."""

import streamlit as st

from metric_repair.course.paper import RESULTS
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.quiz import show_question
from metric_repair.ui.learn.syllabus import NUMBERS

_READ, _ANSWER = "The idea", "Your turn"


def show_words(lesson: Lesson) -> None:
    key = f"tabs-{lesson.slug}"
    st.header(f"{NUMBERS[lesson.slug]}. {lesson.title}", anchor=False)
    read, answer = st.tabs([_READ, _ANSWER], key=key, on_change="rerun")
    if answer.open:
        with answer:
            show_question(lesson)
        return
    with read:
        st.container(key="lesson-text").markdown(lesson.text)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.button("Try the question", type="primary", on_click=st.session_state.update, args=({key: _ANSWER},))
            if names := [result.name for result in RESULTS if result.lesson == lesson.slug]:
                st.caption(f"In the paper: {', '.join(names)}.")
