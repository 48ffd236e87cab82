"""Saved files and share links: a graph with the mode, the algorithm and the step that the user was on.

Users keep these, so every version ever released must go on opening. Both forms carry the version.
"""

import base64
import json
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.modes import Mode, as_mode
from metric_repair.core.numbers import plain_number

VERSION = 1
LONGEST_LINK = 6_000  # Common proxies refuse request lines above 8 kB.

_MOST_EDGES_IN_A_LINK = 4_000
_MOST_UNPACKED_BYTES = 1_000_000
_SAVED_FILE_START = re.compile(rb'(\xef\xbb\xbf)?\s*\{\s*"metric_repair"\s*:')


@dataclass(frozen=True)
class Snapshot:
    graph: Graph
    name: str
    mode: Mode = "general"
    algorithm: str = ""
    seed: int = 0
    support: tuple[int, ...] = ()  # The edges proposed to the Verifier.


def is_saved_file(data: bytes) -> bool:
    return _SAVED_FILE_START.match(data) is not None


def to_file(snapshot: Snapshot) -> bytes:
    """Node-link JSON, so that NetworkX and D3 read it too."""
    graph = snapshot.graph
    nodes: list[dict[str, Any]] = [{"id": label} for label in _labels(graph)]
    if graph.positions is not None:
        nodes = [{**node, "x": x, "y": y} for node, (x, y) in zip(nodes, graph.positions.tolist(), strict=True)]
    edges = [{"source": nodes[u]["id"], "target": nodes[v]["id"], "weight": weight} for u, v, weight in _edges(graph)]
    content = {"metric_repair": VERSION, "directed": False, "multigraph": False, "graph": _settings(snapshot)}
    return json.dumps({**content, "nodes": nodes, "edges": edges}, ensure_ascii=False).encode()


def from_file(data: bytes) -> Snapshot:
    with _damage_reported("saved file"):
        content = json.loads(data)
        _check_version(content["metric_repair"], "saved file")
        nodes = content["nodes"]
        positions = [[node["x"], node["y"]] for node in nodes] if nodes and "x" in nodes[0] else None
        edges = [(edge["source"], edge["target"], edge["weight"]) for edge in content["edges"]]
        return _snapshot(Graph.from_edges(edges, [node["id"] for node in nodes], positions), content["graph"])


def to_link(snapshot: Snapshot) -> str | None:
    """The value of the link's ``g`` parameter, or None if the graph is too large for a link."""
    graph = snapshot.graph
    if graph.edge_count + graph.vertex_count > _MOST_EDGES_IN_A_LINK:
        return None
    content = {
        **_settings(snapshot),
        "labels": _labels(graph),
        "positions": None if graph.positions is None else graph.positions.tolist(),
        # Columns compress better than rows.
        "u": graph.u.tolist(),
        "v": graph.v.tolist(),
        "weights": [plain_number(weight) for weight in graph.weights],
    }
    packed = zlib.compress(json.dumps(content, separators=(",", ":")).encode(), 9)
    link = f"{VERSION}.{base64.urlsafe_b64encode(packed).decode().rstrip('=')}"
    return link if len(link) <= LONGEST_LINK else None


def from_link(link: str) -> Snapshot:
    with _damage_reported("link"):
        version, packed = link.split(".", 1)
        _check_version(int(version), "link")
        unpacker = zlib.decompressobj()
        text = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), _MOST_UNPACKED_BYTES)
        if not unpacker.eof:  # Only at the end is the checksum tested.
            raise ValueError
        content = json.loads(text)
        u, v, weights = (np.array(content[column]) for column in ("u", "v", "weights"))
        positions = np.array(content["positions"]) if content["positions"] else None
        return _snapshot(Graph(content["labels"], u, v, weights, positions=positions), content)


def _labels(graph: Graph) -> list[str | int]:
    return [label if isinstance(label, str | int) else str(label) for label in graph.labels]


def _edges(graph: Graph) -> Iterator[tuple[int, int, float]]:
    return zip(graph.u.tolist(), graph.v.tolist(), map(plain_number, graph.weights.tolist()), strict=True)


def _settings(snapshot: Snapshot) -> dict[str, Any]:
    return {
        "name": snapshot.name,
        "tolerance": snapshot.graph.tolerance,
        "mode": snapshot.mode,
        "algorithm": snapshot.algorithm,
        "seed": snapshot.seed,
        "support": list(snapshot.support),
    }


def _snapshot(graph: Graph, settings: dict[str, Any]) -> Snapshot:
    support, seed = tuple(map(int, settings["support"])), int(settings["seed"])
    if not 0 <= seed < 2**53 or not all(0 <= edge < graph.edge_count for edge in support):
        raise ValueError
    graph = graph.with_tolerance(settings["tolerance"])
    return Snapshot(graph, str(settings["name"]), as_mode(settings["mode"]), str(settings["algorithm"]), seed, support)


def _check_version(version: int, thing: str) -> None:
    if version < 1:
        raise ValueError
    if version > VERSION:
        raise InputError(f"This {thing} has format version {version}, from a newer release. Upgrade to open it.")


@contextmanager
def _damage_reported(thing: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (ValueError, TypeError, LookupError, OverflowError, RecursionError, zlib.error):
        raise InputError(
            f"This {thing} is damaged: part of it is missing or was changed. Ask for a new copy."
        ) from None
