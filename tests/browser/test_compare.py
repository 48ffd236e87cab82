import csv
import io
import re

from playwright.sync_api import expect


def row(app, key, text):
    return app.stage(key).root.get_by_role("row").filter(has_text=text).first


def open_filled(app):
    app.open("Compare")
    expect(app.text("OPT = 2, proved by exhaustive search")).to_be_visible()
    expect(app.button("Stop")).to_have_count(0)
    return app.settle()


def it_opens_on_algorithms_that_differ_and_downloads_them(app):
    expect(app.page.locator(".thumbnails img")).to_have_count(9)
    expect(app.page.locator(".st-key-sizes .barlayer")).to_be_visible()
    expect(row(app, "results", "Short Path Cover")).to_contain_text("3.00")
    row(app, "results", "Deficit greedy").click()
    expect(app.stage("results").root).to_contain_text("harmonic number")
    app.click("Download")
    table = list(csv.DictReader(io.StringIO(app.download("The table of results").decode("utf-8-sig"))))
    assert len({line["changes"] for line in table}) > 2 and {line["opt_at_most"] for line in table} == {"2"}
    assert b"exhaustive" in app.download("The new weights, edge by edge")


def corrupted_edges_are_counted(app):
    app.click("Corrupted edges").click("Make one")
    row(app, "found", "DMR").click()
    expect(app.stage("overlay").root).to_contain_text(re.compile(r"DMR changed \d+ of \d+ corrupted edges"))


def test_the_algorithms_are_scored_by_size_and_by_corrupted_edges(app):
    it_opens_on_algorithms_that_differ_and_downloads_them(open_filled(app))
    app.page.keyboard.press("Escape")
    corrupted_edges_are_counted(app)


def two_supports_share_an_overlay_and_a_matrix(app):
    app.click("Overlay").select("Second support", "DMR")
    overlay = app.stage("overlay")
    expect(overlay.root).to_contain_text("only in DMR")
    assert (overlay.marked("support"), overlay.marked("first")) == ({"B–E"}, {"A–D"})
    row(app, "membership", "A–D").press("Enter")
    expect(overlay.root).to_contain_text("DMR leaves it")


def optimal_supports_and_modes_are_shown(app):
    app.select("Graph", "A first triangle").click("Optimal supports")
    expect(app.stage("consensus").root).to_contain_text("3 optimal supports")
    assert len(app.stage("consensus").marked("candidate")) == 3
    row(app, "optima", "B–C").click()
    expect(app.stage("optimal").root).to_contain_text("is enough: B–C")
    app.select("Overlay an algorithm", "DMR")
    expect(app.stage("optimal").root).to_contain_text("DMR found exactly")
    assert app.stage("optimal").marked("support") == {"A–C"}
    app.select("Graph", "One false shortcut").click("Three modes")
    expect(app.stage("mode-increase").root).to_contain_text("Increase only: OPT = 1")
    expect(app.stage("mode-decrease").root).to_contain_text("Decrease only: OPT = 4")


def test_supports_are_set_against_each_other_and_against_the_optima(app):
    two_supports_share_an_overlay_and_a_matrix(open_filled(app))
    optimal_supports_and_modes_are_shown(app)


def test_slow_searches_hold_nothing_up_and_leave_nothing_stale(app):
    app.open("Compare").click("Options")
    app.page.get_by_label("Time limit in seconds", exact=True).fill("600")
    app.page.keyboard.press("Enter")
    app.settle().page.keyboard.press("Escape")
    app.select("Graph", "European road distances")
    expect(app.text("OPT = 35, proved by the certified solver")).to_be_visible()
    expect(row(app, "results", "DMR")).to_contain_text("104")
    expect(row(app, "results", "FPT")).to_contain_text("pending")
    app.click("Optimal supports")
    expect(app.text("too large to list")).to_be_visible()
    app.click("Overview").click("Stop")
    expect(row(app, "results", "Exhaustive")).to_contain_text("not finished")
    app.click("Increase only").select("Graph", "A first triangle")
    expect(app.text("OPT = 1, proved by exhaustive search")).to_be_visible()
    expect(app.stage("results").root).not_to_contain_text("104")
