"""The few internals that these tests need. When one moves, change this file, and nothing else in the folder.

Everything in pinned/ was recorded by running release 1.0.0, and is never edited.
"""

from metric_repair.challenges.puzzles import from_link as puzzle_from_link
from metric_repair.cli import app
from metric_repair.formats.saved import from_file, from_link
from metric_repair.locations import APP_SCRIPT
from metric_repair.ui.learn.syllabus import LESSONS

__all__ = ["APP_SCRIPT"]

COMMAND_LINE = app
LESSON_NAMES = set(LESSONS)


def graph_content(graph):
    ends = zip(graph.u.tolist(), graph.v.tolist(), graph.weights.tolist(), strict=True)
    return {
        "labels": list(graph.labels),
        "edges": [list(edge) for edge in ends],
        "positions": None if graph.positions is None else graph.positions.tolist(),
        "tolerance": graph.tolerance,
    }


def _snapshot_content(snapshot):
    settings = {name: getattr(snapshot, name) for name in ("name", "mode", "algorithm", "seed")}
    return {**graph_content(snapshot.graph), **settings, "support": list(snapshot.support)}


def file_content(data):
    return _snapshot_content(from_file(data))


def link_content(link):
    return _snapshot_content(from_link(link))


def puzzle_content(parameters):
    puzzle = puzzle_from_link(parameters)
    return {**graph_content(puzzle.graph()), "mode": puzzle.level.mode}


def shown_graph(page):
    space = page.session_state["workspace"]
    return {**graph_content(space.document.graph), "name": space.document.name, "mode": space.mode}


def shown_run(page):
    space = page.session_state["workspace"]
    return {"algorithm": space.played, "seed": space.seed, "step": space.start_step + 1}


def shown_puzzle(page):
    puzzle = page.session_state["challenge"].puzzle
    return {**graph_content(puzzle.graph()), "mode": puzzle.level.mode}


def shown_reduction(page):
    return page.session_state["bench"].kind
