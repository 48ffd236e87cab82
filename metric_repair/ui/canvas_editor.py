"""The canvas editor: turns what the user does on it into edits of a graph."""

from collections.abc import Callable
from typing import Any

from metric_repair.core import editing
from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import show_number
from metric_repair.ui.history import History
from metric_repair.ui.stage import Event, mount
from metric_repair.views.figure import Figure


def show_canvas_editor(
    figure: Figure,
    key: str,
    height: str,
    history: History[Any],
    version: Callable[[], str],
    on_edit: Callable[[Callable[[Graph], Graph]], None],
) -> None:
    """``on_edit`` gets a function from the drawn graph to the edited one, which may raise `InputError`."""

    def on_event(event: Event) -> None:
        if event["action"] == "undo":
            history.undo()
        elif event["action"] == "redo":
            history.redo()
        elif event["version"] == version():  # Else its indices belong to an older graph.
            on_edit(lambda graph: _edited(graph, event))

    state = {"version": version(), "canUndo": bool(history.past), "canRedo": bool(history.undone)}
    options = {"kind": "editor", "weighted": figure.scene.weighted, "wheelZooms": True}
    mount({**figure.data, **state, **options}, key, height, on_event)


def _edited(graph: Graph, event: Event) -> Graph:
    match event["action"]:
        case "add-vertex":
            return editing.add_vertex(graph, event["x"], event["y"])
        case "move-vertex":
            return editing.move_vertex(graph, event["vertex"], event["x"], event["y"])
        case "rename-vertex":
            return editing.rename_vertex(graph, event["vertex"], event["name"].strip())
        case "delete-vertex":
            return editing.delete_vertex(graph, event["vertex"])
        case "delete-edge":
            return editing.delete_edge(graph, event["edge"])
    edge = graph.edge_between(event["u"], event["v"])
    if edge is not None and event["weight"] == show_number(graph.weights[edge]):
        return graph  # The field shows a long weight rounded; leaving it alone must not round the weight.
    return editing.set_edge(graph, event["u"], event["v"], _typed_weight(event["weight"]))


def _typed_weight(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"“{text}” is not a number. Write a weight such as 12 or 3.5.") from None
