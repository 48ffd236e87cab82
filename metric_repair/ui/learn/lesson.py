"""What the page needs to know about a lesson."""

from collections.abc import Callable
from dataclasses import dataclass

from metric_repair.course.questions import Question
from metric_repair.views.figure import Figure
from metric_repair.views.learn.hitting_matrix import HittingFigure


@dataclass(frozen=True, kw_only=True)
class Lesson:
    slug: str  # Part of the lesson's link, so it never changes.
    title: str
    text: str  # Markdown, with formulas between dollar signs. Numbers about an instance belong in the figure.
    play: Callable[[], None]  # Draws the controls, the figure and the ways onward.
    still: Callable[[], Figure | HittingFigure]  # For a lecture, where no server answers a click.
    question: Callable[[], Question]
