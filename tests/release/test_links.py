"""The addresses, saved files, share links and challenge links of release 1.0.0 open whole."""

import re
from urllib.parse import parse_qsl

import pytest
from streamlit.testing.v1 import AppTest

import metric_repair as mr
from tests.release import inside
from tests.release.records import pinned

ADDRESSES, SAVED, PUZZLES = pinned("addresses"), pinned("saved"), pinned("puzzles")
SCRIPTS = {re.sub(r"^\d+_", "/", page.stem): page for page in inside.APP_SCRIPT.parent.glob("pages/*.py")}


def visit(address):
    route, _, query = address.partition("?")
    page = AppTest.from_file(str(inside.APP_SCRIPT), default_timeout=120).switch_page(f"pages/{SCRIPTS[route].name}")
    page.query_params.update(parse_qsl(query))
    page.run()
    assert not page.exception and not page.error and not page.toast
    return page


def test_the_routes_and_the_lessons():
    assert SCRIPTS.keys() >= set(ADDRESSES["routes"])
    assert set(ADDRESSES["lessons"]) <= inside.LESSON_NAMES


@pytest.mark.parametrize("name", ["covers", "index", "departures"])
def test_a_link_to_a_lesson_stays_on_it(name):
    assert visit(f"/Learn?lesson={name}").query_params["lesson"] in (name, [name])


@pytest.mark.parametrize("name", ADDRESSES["reductions"])
def test_a_link_to_a_reduction(name):
    assert inside.shown_reduction(visit(f"/Reductions?reduction={name}")) == name


@pytest.mark.parametrize("name", SAVED)
def test_a_saved_file_and_its_link(name, tmp_path):
    saved = SAVED[name]
    assert inside.file_content(saved["file"].encode()) == saved["content"]
    assert inside.link_content(saved["link"]) == saved["content"]
    (tmp_path / "graph.metric-repair.json").write_text(saved["file"], "utf-8")
    graph = mr.read(tmp_path / "graph.metric-repair.json")
    assert inside.graph_content(graph)["edges"] == saved["content"]["edges"]


@pytest.mark.parametrize("route", ["/Explore", "/Step_through", "/Challenges"])
def test_a_share_link_opens_on_its_page(route):
    saved = SAVED["placed"]
    page = visit(f"{route}?g={saved['link']}&step=3")
    assert inside.shown_graph(page).items() <= saved["content"].items()
    if route == "/Step_through":
        assert inside.shown_run(page) == {"algorithm": "greedy", "seed": 7, "step": 3}


def test_every_challenge_link_gives_its_puzzle():
    assert {query: inside.puzzle_content(dict(parse_qsl(query))) for query in PUZZLES} == PUZZLES


def test_a_challenge_link_opens_on_its_page():
    query = "v=1&level=4&seed=1"
    assert inside.shown_puzzle(visit(f"/Challenges?{query}")) == PUZZLES[query]
