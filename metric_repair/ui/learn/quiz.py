"""A lesson's question: the form, the engine's verdict and the tick."""

from collections.abc import Callable
from functools import cache

import streamlit as st

from metric_repair.algorithms.shared.narration import edge_set
from metric_repair.course.questions import EdgeQuestion, Feedback, NumberQuestion, Question
from metric_repair.ui.frame import PAGES, icon
from metric_repair.ui.learn.controls import Picked
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.navigation import finished, link
from metric_repair.ui.learn.syllabus import LESSONS, NUMBERS
from metric_repair.ui.stage import screen_less, show_figure
from metric_repair.ui.text import plain
from metric_repair.views.figure import Figure, cycle_marks
from metric_repair.views.learn.lesson_figures import without_weights
from metric_repair.views.palette import Role, legend
from metric_repair.views.scene import whole_scene

_HEIGHT = f"min(520px, {screen_less(450, least=250)})"


@cache
def _question(make: Callable[[], Question]) -> Question:
    return make()


def show_question(lesson: Lesson) -> None:
    question, attempt = _question(lesson.question), _Attempt(lesson.slug)
    st.markdown(f"**{plain(question.prompt)}**")
    if isinstance(question, EdgeQuestion):
        _ask_edges(question, attempt)
    else:
        _ask_number(question, attempt)
    if feedback := attempt.feedback:
        show = st.success if feedback.right else st.warning
        show(f"**{'Right.' if feedback.right else 'Not yet.'}** {plain(feedback.reason)}")
    if lesson.slug in finished():
        _show_way_on(lesson)


def _show_way_on(lesson: Lesson) -> None:
    """The next lesson that is still open, or the challenges once none is."""
    waiting = [slug for slug in LESSONS if slug not in finished()]
    if waiting:
        following = next((slug for slug in waiting if NUMBERS[slug] > NUMBERS[lesson.slug]), waiting[0])
        link(following, f"On to **{NUMBERS[following]}. {LESSONS[following].title}**", icon=":material/arrow_forward:")
    else:
        label = "That was the whole course. Now **try to beat the algorithms**"
        st.page_link(PAGES["Challenges"].script, label=label, icon=icon("Challenges"))


class _Attempt:
    """The engine's last verdict on this student's answer."""

    def __init__(self, slug: str) -> None:
        self.slug, self._key = slug, f"feedback-{slug}"

    @property
    def feedback(self) -> Feedback | None:
        return st.session_state.get(self._key)

    @property
    def failed(self) -> bool:
        return self.feedback is not None and not self.feedback.right

    def record(self, feedback: Feedback | None) -> None:
        st.session_state[self._key] = feedback
        if feedback and feedback.right:
            finished().add(self.slug)


def _ask_edges(question: EdgeQuestion, attempt: _Attempt) -> None:
    picked, graph = Picked(f"answer-{attempt.slug}"), question.graph

    def choose(edges: frozenset[int]) -> None:
        picked.set(edges)
        attempt.record(None)

    def check() -> None:
        if picked.edges:
            attempt.record(question.check(picked.edges))

    marks = cycle_marks(attempt.feedback and attempt.feedback.cycle)
    words: dict[Role, str] = {"support": "your choice", **legend(*marks)}
    figure = Figure(whole_scene(graph), {**marks, "support": picked.edges}, legend=words)
    show_figure(figure, f"question-{attempt.slug}", _HEIGHT, on_pick=lambda e: choose(picked.edges ^ {e}), compact=True)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Check", type="primary", on_click=check, disabled=not picked.edges)
        if attempt.failed:
            st.button("Fill in an answer", type="tertiary", on_click=lambda: choose(question.solution))
        st.caption(plain(edge_set(graph, sorted(picked.edges))) if picked.edges else "Click edges to choose them.")


def _ask_number(question: NumberQuestion, attempt: _Attempt) -> None:
    key, answers = f"answer-{attempt.slug}", question.answers

    def check() -> None:
        answer = st.session_state[key]
        hint = Feedback(False, f"Enter a whole number from {answers[0]} to {answers[-1]}.")
        attempt.record(question.check(answer) if answer in answers else hint)

    def fill_in() -> None:
        st.session_state[key] = question.solution
        attempt.record(None)

    if question.graph:
        marks = cycle_marks(attempt.feedback and attempt.feedback.cycle) or {"candidate": question.marked}
        figure = Figure(whole_scene(question.graph), marks, legend={})
        figure = figure if question.weighted else without_weights(figure)
        show_figure(figure, f"question-{attempt.slug}", _HEIGHT, compact=True)
    with st.form(f"form-{attempt.slug}", border=False), st.container(horizontal=True, vertical_alignment="center"):
        st.number_input(
            "Your answer",
            value=None,
            step=1,
            key=key,
            placeholder="Your answer",
            label_visibility="collapsed",
            width=240,
            persist_state="session",
        )
        st.form_submit_button("Check", type="primary", on_click=check)
        if attempt.failed:
            st.form_submit_button("Fill in an answer", type="tertiary", on_click=fill_in)
