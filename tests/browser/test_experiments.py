import csv
import io
import re

from playwright.sync_api import expect


def rows(app):
    return list(csv.DictReader(io.StringIO(app.download("CSV").decode())))


def the_page_opens_on_a_sweep_whose_points_open_their_graphs(app):
    expect(app.text("25 graphs.")).to_be_visible()
    table = rows(app)
    assert len(table) == 75 and {row["algorithm"] for row in table} == {"auto", "spc", "greedy"}

    # Times differ from run to run, so their points seldom hide each other.
    point = app.page.locator(".subplot.x2y2 .points path").last.bounding_box()
    app.page.mouse.move(point["x"] + point["width"] / 2, point["y"] + point["height"] / 2)
    expect(app.page.locator(".hovertext")).to_contain_text("size 14")
    seed = re.search(r"seed (\d)", app.page.locator(".hovertext").text_content())[1]
    app.page.mouse.down()
    app.page.mouse.up()
    expect(app.text(f"seed {seed}: 14 vertices")).to_be_visible()

    app.settle().page.locator(".st-key-open-in-Step-through button").click()
    expect(app.stage("player").root).to_contain_text("14 vertices and 91 edges")
    app.go("Experiments")
    assert rows(app) == table


def a_run_can_be_chosen_by_keyboard(app):
    listed = app.stage("runs").root.locator("tbody tr")
    expect(listed).to_have_count(75)
    _, size, seed, _ = listed.nth(1).locator("td").all_inner_texts()
    listed.first.press("ArrowDown")
    expect(app.text(f"seed {seed}: {size} vertices")).to_be_visible()


def a_stop_keeps_the_finished_rows_and_new_settings_replace_them(app):
    app.select("Graphs", "Complete graph")
    expect(app.text("25 graphs.")).to_be_visible()  # Or its progress could be taken for that of the next sweep.
    app.page.get_by_text("Exhaustive search").click()
    expect(app.text(re.compile(r"^([1-9]|1\d) of 25 graphs done"))).to_be_visible()
    app.button("Stop").click()
    expect(app.text(re.compile(r"Stopped after \d+ of 25"))).to_be_visible()
    kept = rows(app.settle())
    assert 0 < len(kept) < 100 and len(kept) % 4 == 0
    app.click("Decrease only")
    expect(app.text("25 graphs.")).to_be_visible()
    assert {(row["algorithm"], row["ratio"]) for row in rows(app.settle())} == {("dmr", "1")}


def test_a_sweep_is_read_changed_and_stopped(app):
    the_page_opens_on_a_sweep_whose_points_open_their_graphs(app.open("Experiments"))
    a_run_can_be_chosen_by_keyboard(app)
    a_stop_keeps_the_finished_rows_and_new_settings_replace_them(app.settle())


def test_a_bad_instance_opens_in_the_player(app):
    app.open("Experiments").click("Find a bad instance").select("Algorithm", "Short Path Cover")
    headline = app.text(re.compile(r"Short Path Cover changes \d+ edges where"))
    changes, optimum = map(int, re.findall(r"\d+", headline.inner_text())[:2])
    app.settle()
    assert changes == len(app.stage("hunt-theirs").marked("support")) > optimum
    assert optimum == len(app.stage("hunt-optimal").marked("support"))
    player = app.click("Open in the player").stage("player").root
    expect(player).to_contain_text("Short Path Cover")
    app.page.keyboard.press("End")
    expect(player).to_contain_text(f"a metric: {changes} changes")
