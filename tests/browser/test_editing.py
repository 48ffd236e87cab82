import pytest
from playwright.sync_api import expect


@pytest.fixture
def editor(app):
    app.open("Explore").select("Graph", "A first triangle").click("Edit")
    return app.stage("editor")


def the_table_edits_the_same_graph(app, editor):
    table = app.page.locator("[data-testid=stDataFrame]").bounding_box()
    app.page.mouse.dblclick(table["x"] + table["width"] - 50, table["y"] + 50, delay=60)
    app.page.locator("#portal input").fill("40")
    app.page.keyboard.press("Enter")
    expect(editor.root.locator(".caption")).to_contain_text("A–B is 40")
    app.settle().click("Undo")
    expect(editor.root.locator(".caption")).to_contain_text("A–C is")


def a_new_weight_mends_the_cycle_and_undo_breaks_it_again(app, editor):
    editor.click_edge("A–C")
    editor.type_weight("many")
    expect(app.text("“many” is not a number")).to_be_visible()
    editor.click_edge("A–C")
    editor.type_weight(4)
    expect(app.text("A metric: no heavy edge")).to_be_visible()
    app.click("Undo")
    expect(app.text("1 heavy edge of 3")).to_be_visible()
    app.page.keyboard.press("Control+Shift+Z")
    expect(app.text("A metric: no heavy edge")).to_be_visible()


def test_weights_are_edited_in_the_table_and_in_the_picture(app, editor):
    the_table_edits_the_same_graph(app, editor)
    a_new_weight_mends_the_cycle_and_undo_breaks_it_again(app, editor)


def adding_dragging_and_deleting_move_no_other_vertex(app, editor):
    before = editor.vertices()
    editor.add_vertex(0.1, 0.2)
    editor.join("D", "A", 1)
    editor.join("D", "B", 50)
    expect(editor.root.locator(".caption")).to_contain_text("D–B is 50")

    x, y = editor.vertices()["D"]
    app.page.mouse.move(x, y)
    app.page.mouse.down()
    app.page.mouse.move(x + 60, y + 30, steps=8)
    app.page.mouse.up()
    app.settle()
    assert editor.vertices()["D"] == pytest.approx((x + 60, y + 30), abs=10)
    app.click("Undo")
    assert editor.vertices()["D"] == pytest.approx((x, y), abs=1)

    editor.click_edge("D–B")
    app.click("Delete")
    expect(app.text("1 heavy edge of 4")).to_be_visible()
    app.page.mouse.click(x, y)
    app.page.keyboard.press("Delete")
    expect(app.text("1 heavy edge of 3")).to_be_visible()
    assert editor.vertices() == before


def a_vertex_is_renamed_by_keyboard_and_the_page_says_what_that_costs(app):
    editor = app.load("mine.csv", "from,to,km\na,b,1\nb,c,2\n").click("Edit").stage("editor")
    editor.root.get_by_label("Choose an edge from a list").press("Enter")
    editor.root.get_by_role("button", name="Vertex a").press("Enter")
    editor.root.get_by_label("Name", exact=True).fill("Oslo")
    app.page.keyboard.press("Enter")
    expect(app.text("no longer match your file")).to_be_visible()
    assert set(editor.vertices()) == {"Oslo", "b", "c"}


def test_vertices_are_added_moved_deleted_and_renamed(app, editor):
    adding_dragging_and_deleting_move_no_other_vertex(app, editor)
    a_vertex_is_renamed_by_keyboard_and_the_page_says_what_that_costs(app)
