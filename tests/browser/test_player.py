import re

import pytest
from playwright.sync_api import expect

from metric_repair.algorithms import ALGORITHMS, run_algorithm
from metric_repair.core.budget import Budget
from metric_repair.core.problem import Problem
from metric_repair.instances import SAMPLES
from tests.browser.driver import App

PLAYABLE = [algorithm for algorithm in ALGORITHMS.values() if algorithm.playable]
EVERYTHING_SHOWN = """(() => {
  const shown = () => view.root.innerText + canvas.element.querySelector("canvas").toDataURL();
  const forward = [shown()], backward = [];
  while (!view.atEnd) { view.move(1); forward.push(shown()); }
  for (let i = 0; i < forward.length; i++) { backward.unshift(shown()); view.move(-1); }
  return [new Set(forward).size, forward.filter((state, i) => state !== backward[i]).length];
})()"""


@pytest.fixture
def player(app):
    stage = app.open("Step_through").stage("player")
    at_step(stage, 1)
    return stage


def at_step(player, number):
    expect(player.root.locator(".counter")).to_contain_text(f"Step {number} of")


def choose(player, title):
    player.app.select("Algorithm", title)
    expect(player.root.locator(".listing h3")).to_have_text(title)


def keys_work_at_once_and_ask_nothing_of_the_server(app, player, sent):
    at_step(player, 1)
    last, messages = player.ask("view.trace.steps.length"), len(sent)
    player.root.get_by_role("button", name="Zoom in").click()
    places = player.vertices()
    for key, step in [("ArrowRight", 2), ("ArrowRight", 3), ("ArrowLeft", 2), ("End", last), ("Home", 1)]:
        app.page.keyboard.press(key)
        at_step(player, step)
    assert player.vertices() == places
    assert len(sent) == messages > 0


def scrubber_iterations_and_autoplay_work(app, player):
    player.root.get_by_role("slider").fill("6")
    at_step(player, 7)
    expect(player.root).to_contain_text("OPT ≥ 2")
    player.root.get_by_label("Move by").select_option("iteration")
    app.click("Forward")
    expect(player.root).to_contain_text("OPT ≥ 3")
    app.click("First step")
    player.root.get_by_label("Speed").select_option("16")
    app.page.keyboard.press("Space")
    expect(player.root).to_contain_text("The graph is now a metric")
    expect(app.button("Play")).to_be_visible()


def typing_in_a_field_does_not_step(app, player):
    app.click("Upload or paste")
    field = app.page.get_by_role("dialog").locator("textarea")
    field.press_sequentially("a b f")
    field.press("ArrowRight")
    expect(field).to_have_value("a b f")
    at_step(player, 1)


def test_the_keys_and_the_controls_move_through_a_run(app):
    sent = []
    app.page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    player = app.open("Step_through").stage("player")
    keys_work_at_once_and_ask_nothing_of_the_server(app, player, sent)
    scrubber_iterations_and_autoplay_work(app, player)
    typing_in_a_field_does_not_step(app.click("First step"), player)


def everything_is_on_screen_and_full_screen_works(app, player):
    for part in (".figure", ".tree", ".code li:last-child", ".narration", ".chips", ".transport"):
        expect(player.root.locator(part)).to_be_in_viewport(ratio=0.99)
    app.click("Full screen")
    assert player.root.evaluate("stage => stage.matches(':fullscreen')")
    app.page.keyboard.press("f")
    app.page.wait_for_function("document.fullscreenElement === null")


def a_node_of_the_search_tree_jumps_there(app, player):
    nodes = player.root.locator(".tree button").filter(visible=True)
    expect(nodes).to_have_count(0)
    app.page.keyboard.press("End")
    expect(nodes.last).to_contain_text("✓")
    edge = nodes.nth(2).get_attribute("title")
    nodes.nth(2).click()
    expect(nodes).to_have_count(3)
    assert player.marked("support") == {edge}


def f_and_space_work_right_after_choosing_from_a_list(app, player):
    def play_in_full_screen():
        app.page.keyboard.press("Space")
        expect(player.root.get_by_role("button", name="Pause")).to_be_visible()
        for state in ("!== null", "=== null"):
            app.page.keyboard.press("f")
            app.page.wait_for_function(f"document.fullscreenElement {state}")
        expect(app.page.get_by_role("listbox")).to_have_count(0)

    choose(player, "Deficit greedy")
    play_in_full_screen()
    app.page.get_by_role("combobox", name="Algorithm").focus()  # Full screen took the focus away.
    for key in ("Shift+Tab", "Tab", "Control+A", *"fpt", "ArrowDown", "Enter"):
        app.page.keyboard.press(key)
    expect(player.root.locator(".listing h3")).to_have_text("FPT search")
    play_in_full_screen()


def test_a_lecturer_presents_the_search_tree_and_other_runs(app, player):
    choose(player, ALGORITHMS["fpt"].title)
    everything_is_on_screen_and_full_screen_works(app, player)
    a_node_of_the_search_tree_jumps_there(app, player)
    f_and_space_work_right_after_choosing_from_a_list(app, player)


def each_algorithm_steps_back_exactly_and_ends_on_its_result(player):
    for algorithm in PLAYABLE:
        choose(player, algorithm.title)
        distinct, differing = player.ask(EVERYTHING_SHOWN)
        assert distinct == player.ask("view.trace.steps.length") and differing == 0, algorithm.name
        player.app.page.keyboard.press("End")
        graph = SAMPLES[algorithm.sample].load()
        result = run_algorithm(Problem(graph), algorithm.name, budget=Budget())
        assert player.marked("support") == {graph.edge_name(edge) for edge in result.cover}


def an_algorithm_says_why_it_does_not_apply(app):
    app.select("Graph", "A long chordless cycle").select("Algorithm", "Pivot")
    expect(app.text("Pivot needs a complete graph")).to_be_visible()


def a_long_trace_is_capped_with_a_notice(app, player):
    app.select("Graph", "European road distances")
    choose(player, "Exhaustive search")
    expect(player.root).to_contain_text("capped at 2,000 steps")


def test_an_algorithm_plays_to_its_end_or_says_why_not(app, player):
    each_algorithm_steps_back_exactly_and_ends_on_its_result(player)
    an_algorithm_says_why_it_does_not_apply(app)
    a_long_trace_is_capped_with_a_notice(app, player)


def quick_clicks_all_count(player):
    toggled = set(player.ask("canvas.look.marks.support")) ^ {0, 1, 2, 3}
    player.ask("[0, 1, 2, 3].forEach((edge) => setTimeout(() => figure.pick(edge), 15 * edge))")
    expect(player.root.locator(".chips span")).to_have_text(
        [SAMPLES["tour"].load().edge_name(e) for e in sorted(toggled)]
    )


def test_the_verifier_judges_clicked_edges(app, player):
    choose(player, "Verifier")
    first = min(player.marked("support"))
    player.click_edge(first)
    expect(player.root.locator(".chips")).not_to_contain_text(first)
    app.page.keyboard.press("End")
    expect(player.root).to_contain_text("Rejected")
    assert player.marked("heavy") and not player.marked("light") & player.marked("support")
    player.click_edge(first)
    at_step(player, 1)
    app.page.keyboard.press("End")
    expect(player.root).to_contain_text("Accepted")
    quick_clicks_all_count(player)


def a_wrong_prediction_holds_the_player(app, player):
    player.root.get_by_role("switch").check()
    app.page.keyboard.press("ArrowRight")
    player.click_edge("B–H")
    expect(player.root).to_contain_text("Not B–H")
    at_step(player, 1)


def any_tie_is_a_right_prediction(app, player):
    app.select("Graph", "A long chordless cycle")
    choose(player, ALGORITHMS["greedy"].title)
    player.root.get_by_role("switch").check()
    while "Click an edge." not in player.root.inner_text():
        app.page.keyboard.press("ArrowRight")
    answers = player.ask("view.quiz.asking.answers.map((edge) => figure.edgeName(edge))")
    taken = player.ask("figure.edgeName(view.trace.steps[view.quiz.asking.position].chosen[0])")
    player.click_edge(next(answer for answer in answers if answer != taken))
    expect(player.root).to_contain_text(re.compile("Right!.*as valid as"))


def test_predictions_are_judged(app, player):
    a_wrong_prediction_holds_the_player(app, player)
    any_tie_is_a_right_prediction(app, player)


def test_the_exported_file_plays_offline(app, browser, tmp_path):
    label = "</script><b>x"
    app.open("Step_through").load("edges.csv", f"from,to,weight\n{label},b,1\nb,c,1\n{label},c,5\n")
    at_step(app.stage("player"), 1)
    file = tmp_path / "steps.html"
    file.write_bytes(app.download("Export"))
    offline = App(browser, "file:")
    offline.context.set_offline(True)
    offline.page.goto(file.as_uri())
    player = offline.stage("export")
    at_step(player, 1)
    offline.page.keyboard.press("ArrowRight")
    expect(player.root).to_contain_text(f"{label}–c is heavy")
    assert player.marked("heavy") == {f"{label}–c"}
    assert offline.problems == []
    offline.context.close()
