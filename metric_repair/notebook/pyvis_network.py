"""A figure as a pyvis network, for those who want to go on with it there."""

import re
import webbrowser
from pathlib import Path
from typing import Any

import numpy as np
from pyvis.edge import Edge
from pyvis.network import Network

from metric_repair.core.graph import Graph
from metric_repair.core.numbers import plain_number
from metric_repair.views.palette import LIGHT, ROLES, Role

_WORLD_SIZE = 700
_MOST_LABELLED = 30
_BOOTSTRAP = re.compile(
    r'<(?:link|script)\s+(?:href|src)="https://cdn\.jsdelivr\.net/npm/bootstrap[^>]*>(?:</script>)?'
)


class OfflineNetwork(Network):
    """Writes one UTF-8 file that fetches nothing."""

    def generate_html(self, *arguments: Any, **options: Any) -> str:
        self.html = _BOOTSTRAP.sub("", super().generate_html(*arguments, **options))
        return self.html

    def write_html(self, name: str, local: bool = True, notebook: bool = False, open_browser: bool = False) -> None:
        Path(name).write_text(self.generate_html(notebook=notebook), encoding="utf-8")
        if open_browser:
            webbrowser.open(Path(name).resolve().as_uri())


def network_of(data: dict[str, Any], drawn: Graph) -> Network:
    """From `Figure.data` and the graph in its scene. Edges that the picture leaves out are there, but hidden."""
    scene, look = data["scene"], data["look"]
    network = OfflineNetwork(directed=drawn.directed, notebook=True, cdn_resources="in_line")
    network.toggle_physics(False)
    # Where it can, a node keeps the user's label as its id. It gets no tooltip: pyvis may read those as HTML.
    usable = {str(label) for label in drawn.labels if type(label) in (str, int)}
    ids = drawn.labels if len(usable) == drawn.vertex_count else range(drawn.vertex_count)
    places = np.array([[vertex["x"], -vertex["y"]] for vertex in scene["vertices"]], dtype=float).reshape(-1, 2)
    if len(places):
        places = (places - places.mean(axis=0)) * _WORLD_SIZE / (np.ptp(places, axis=0).max() or 1)
    for node, label, (x, y) in zip(ids, drawn.labels, places.tolist(), strict=True):
        network.add_node(node, str(label), color=LIGHT["muted"], size=7, x=x, y=y)

    roles: dict[int, Role] = {edge: role for role in ROLES for edge in look["marks"].get(role, ())}
    for edge, u, v, weight in zip(scene["edges"], drawn.u, drawn.v, drawn.weights, strict=True):
        role, text = roles.get(edge["id"], "untouched"), look["texts"].get(edge["id"], edge["weight"])
        stroke, plain = ROLES[role], role == "untouched"
        options = {
            "weight": plain_number(weight),
            "title": f"{text} ({data['legend'].get(role, stroke.meaning)})",
            "label": text if scene["small"] or (not plain and len(roles) <= _MOST_LABELLED) else "",
            "color": {"color": stroke.on_light, "opacity": 0.3 if plain and not scene["small"] else 1},
            "width": stroke.width,
            "dashes": list(stroke.dashes) or False,
            "hidden": plain and edge["quiet"],
            "smooth": {"type": "curvedCW", "roundness": 0.15} if edge.get("twin") else False,
        }
        network.edges.append(Edge(ids[u], ids[v], drawn.directed, **options).options)  # `add_edge` scans all edges.
    return network
