"""The Learn page without a browser: every lesson at the ends of its controls, its links, and the two references."""

import re
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from metric_repair.algorithms import ALGORITHMS
from metric_repair.course.paper import DEPARTURES, RESULTS
from metric_repair.course.questions import EdgeQuestion
from metric_repair.ui.learn.syllabus import LESSONS

ROOT = Path(__file__).resolve().parents[2]
PAPER = ROOT.parent / "shared" / "paper.tex"


def opened(place):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60).switch_page("pages/5_Learn.py")
    app.query_params["lesson"] = place
    return rerun(app)


def rerun(app):
    app.run()
    assert not app.exception and not app.error
    return app


def pictures(app):
    return [str(element.proto) for kind in ("bidi_component", "plotly_chart") for element in app.get(kind)]


def try_sliders(app):
    for key in [slider.key for slider in app.slider]:
        for end in (app.slider(key).min, app.slider(key).max):
            app.slider(key).set_value(int(end))
            rerun(app)


VIEWS = {
    "three-repairs": [{"three-repairs-mode": mode} for mode in ("increase", "general")],
    "covers": [{"covers-mode": "increase", "picked-covers": frozenset(range(14))}],
    "convexity": [{"convex-support": pair} for pair in ((2, 4), (1, 4), (5, 0))],
    "hardness": [{"hard-problem": "length-bounded-cut"}, {"hard-problem": "vertex-cover", "vertices": list("ABD")}],
    "chordless-cycles": [{"chordless-view": "supports"}],
    "short-path-cover": [{"spc-mode": "increase"}, {"spc-view": "wheel"}, {"spc-mode": "general"}],
    "deficit-greedy": [{"picked-greedy-tour-0": frozenset(range(14))}, {"greedy-view": "diamonds"}],
    "complete-graphs": [{"chord-10": 10}, {"complete-view": "iomr"}],
    "real-data": [{"roads-mode": "decrease"}],
}


@pytest.mark.parametrize("slug", LESSONS)
def test_a_lesson_draws_in_every_view_at_both_ends_of_its_sliders(slug):
    app = opened(slug)
    assert app.header[0].value.endswith(LESSONS[slug].title)
    try_sliders(app)
    for view in VIEWS.get(slug, []):
        before = pictures(app)
        for key, value in view.items():
            app.session_state[key] = value
        assert pictures(rerun(app)) != before
        try_sliders(app)


@pytest.mark.parametrize("slug", ["broken-cycles", "covers"])
def test_only_a_right_answer_earns_the_tick(slug):
    app, question = opened(slug), LESSONS[slug].question()

    def submit(answer):
        app.session_state[f"tabs-{slug}"] = "Your turn"
        app.session_state[f"{'picked-' * isinstance(question, EdgeQuestion)}answer-{slug}"] = answer
        next(button for button in rerun(app).button if button.label == "Check").click()
        app.session_state[f"tabs-{slug}"] = "Your turn"
        rerun(app)

    for wrong in [frozenset({0})] if isinstance(question, EdgeQuestion) else [None, -1, 10**9, 1]:
        submit(wrong)
        assert app.warning and not app.session_state["achievements"].lessons
    submit(question.solution)
    assert app.success and app.session_state["achievements"].lessons == {slug}


@pytest.mark.parametrize("damaged", ["", "nonsense", "<script>", "1" * 5000])
def test_a_damaged_link_opens_the_first_lesson_and_says_so(damaged):
    app = opened(damaged)
    assert app.header[0].value == "1. Broken cycles" and app.toast


def test_links_to_lessons_stay_valid_and_the_manual_lists_them():
    published = (
        "broken-cycles three-repairs covers convexity increase-to-general hardness chordless-cycles "
        "short-path-cover deficit-greedy complete-graphs real-data"
    )
    assert set(published.split()) <= set(LESSONS)
    listed = re.findall(r"^\| \d+ \| `([\w-]+)`", (ROOT / "docs" / "course.md").read_text("utf-8"), re.MULTILINE)
    assert listed == list(LESSONS)


def test_the_references_show_every_row_and_point_to_places_that_exist():
    shown = " ".join(text.value for place in ("index", "departures") for text in opened(place).markdown)
    assert all(result.says in shown and result.lesson in LESSONS for result in RESULTS)
    assert {result.played for result in RESULTS} <= {None, "verifier", *ALGORITHMS}
    assert all(row.here in shown and "|" not in "".join(row) for row in DEPARTURES)  # A bar would split a cell.


@pytest.mark.skipif(not PAPER.exists(), reason="The paper's source is not here.")
def test_the_index_has_every_result_under_the_number_that_latex_gives_it():
    source = re.sub(r"\\remove\{\n.*?\n\}", "", PAPER.read_text("utf-8"), flags=re.DOTALL)
    marks = r"\\(section|appendix)\b|\\begin\{(theorem|lemma|corollary|proposition|remark|problem|algorithm)\}"
    sections, printed, algorithms = iter("1234567"), [], 0
    for division, kind in re.findall(marks, source):
        if division == "appendix":
            sections = iter("ABC")
        elif division:
            section, counters = next(sections), {True: 0, False: 0}
        elif kind == "algorithm":
            algorithms += 1
            printed.append(f"Algorithm {algorithms}")
        else:
            counters[kind == "problem"] += 1
            printed.append(f"{kind.title()} {section}.{counters[kind == 'problem']}")
    assert [result.name for result in RESULTS] == [name for name in printed if not name.startswith("Remark")]
