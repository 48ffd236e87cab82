from dataclasses import replace
from types import SimpleNamespace

import pytest

from metric_repair.core import editing
from metric_repair.core.graph import Graph
from metric_repair.ui import state
from metric_repair.ui.document import Document
from metric_repair.ui.state import Workspace

EDGES = [("A", "B", 1), ("B", "C", 2), ("A", "C", 9), ("C", "D", 4), ("B", "D", 5)]


def reviewed(directed=False):
    graph = Graph.from_edges(EDGES, directed=directed)
    return Document(graph, "Roads", locked=frozenset({1, 3}), noise=0.05, decided={2: 3.0, 4: 6.0})


def by_name(document):
    name = document.graph.edge_name
    return {name(edge) for edge in document.locked}, {name(edge): value for edge, value in document.decided.items()}


@pytest.mark.parametrize(
    ("edit", "locked", "decided"),
    [
        (lambda graph: editing.delete_edge(graph, 0), {"B–C", "C–D"}, {"A–C": 3, "B–D": 6}),
        (lambda graph: editing.delete_edge(graph, 1), {"C–D"}, {"A–C": 3, "B–D": 6}),
        (lambda graph: editing.delete_vertex(graph, 0), {"B–C", "C–D"}, {"B–D": 6}),
        (lambda graph: editing.rename_vertex(graph, 2, "X"), {"B–X", "X–D"}, {"A–X": 3, "B–D": 6}),
        (lambda graph: editing.set_edge(graph, 0, 3, 7), {"B–C", "C–D"}, {"A–C": 3, "B–D": 6}),
        (lambda graph: editing.set_edge(graph, 1, 2, 7), {"B–C", "C–D"}, {"A–C": 3, "B–D": 6}),
        (lambda graph: editing.set_edge(graph, 0, 2, 7), {"B–C", "C–D"}, {"B–D": 6}),
        (lambda graph: editing.with_edges(graph, [("D", "C", 4), ("C", "A", 9)]), {"D–C"}, {"C–A": 3}),
    ],
)
def test_locks_and_decisions_follow_their_edges(edit, locked, decided):
    document = reviewed()
    edited = document.edited(edit(document.graph))
    assert by_name(edited) == (locked, decided) and edited.noise == 0.05


def test_a_lock_does_not_pass_to_the_reverse_arc():
    document = reviewed(directed=True)
    edited = document.edited(editing.with_edges(document.graph, [("C", "B", 2), ("C", "D", 4)]))
    assert by_name(edited) == ({"C→D"}, {})


def test_the_problem_has_the_locks_and_no_noise():
    problem = reviewed().problem("increase")
    assert (problem.mode, problem.locked, problem.noise) == ("increase", {1, 3}, 0)


def test_annotating_keeps_what_was_worked_out_and_can_be_undone():
    first = replace(reviewed(), about="From a survey.")
    space = Workspace(chosen=first, view="Edit")
    report, scene = first.report, first.whole_scene
    space.annotate(noise=None, decided={})
    assert space.document.version == first.version
    space.annotate(locked=frozenset({0}))
    last = space.document
    assert last.version != first.version and (last.locked, last.noise, last.decided) == ({0}, None, {})
    assert last.report is report and last.whole_scene is scene and last.graph is first.graph
    assert (last.name, last.about, space.view, space.recent) == ("Roads", "From a survey.", "Edit", [last])
    space.history.undo()
    space.history.undo()
    assert space.document is first


def test_a_file_from_the_command_line_is_read_with_its_options(tmp_path, monkeypatch):
    path = tmp_path / "minutes.csv"
    path.write_text(",A,B,C\nA,0,4,9\nB,5,0,3\nC,-1,3,0\n")
    request = {"file": str(path), "options": {"directed": True, "missing": ["-1"]}, "tolerance": 0.5}
    monkeypatch.setattr(state, "launch_request", lambda: request)
    monkeypatch.setattr(state, "st", SimpleNamespace(session_state={}))
    graph = state.workspace().document.graph
    assert (graph.directed, graph.edge_count, graph.tolerance) == (True, 5, 0.5)
