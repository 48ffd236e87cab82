"""A lecture as data for the ``lecture`` widget, and a lesson's text as one of its slides."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from metric_repair.views.figure import Figure
from metric_repair.views.learn.hitting_matrix import HittingFigure
from metric_repair.views.learn.terms import with_terms

Slide = dict[str, Any]


def lecture_data(title: str, slides: Sequence[tuple[str, Slide]]) -> dict[str, Any]:
    """The slides come with their names. The widget puts a list of those in front."""
    return {"kind": "lecture", "title": title, "slides": [{"name": name, "data": data} for name, data in slides]}


def reading_slide(text: str, figure: Figure | HittingFigure) -> Slide:
    """Formulas become MathML, which needs no script and no font from elsewhere."""
    from latex2mathml.converter import convert
    from markdown_it import MarkdownIt
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    def formula(latex: str, options: Mapping[str, Any]) -> str:
        spaced = re.sub(r"\\(log|ln)\b", r"\\,\g<0>\\,", latex)  # The converter sets these names too tight.
        return convert(spaced, display="block" if options["display_mode"] else "inline")

    idea = text.partition("**Try it.**")[0]  # The figure of a slide does not move.
    html = MarkdownIt().use(dollarmath_plugin, renderer=formula).render(with_terms(idea, "slide"))
    return {"kind": "reading", "html": html, "figure": figure.data}
