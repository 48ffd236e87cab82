"""Graphs whose edges carry named attributes, one of which is the weight."""

import numbers
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.types import Floats, Indices
from metric_repair.formats.arrays import as_float
from metric_repair.formats.labels import check_xml_labels, label_texts
from metric_repair.formats.listing import Listing
from metric_repair.formats.options import pick_weight, weight_notes, words
from metric_repair.formats.text.numerals import NumberStyle, is_number, quoted

_NEVER_WEIGHTS = {"key", "source", "target", "from", "to", "u", "v", "index", "networkx_key", "suid", "osmid", "edgeid"}


def edge_weights(
    edges: Sequence[Mapping[Any, Any]], asked: str | None, place: Callable[[int], str], notes: list[str]
) -> tuple[Any, Floats]:
    """The name of the attribute that holds the weights, and its value on each edge. No name means unweighted."""
    names = _candidates(edges, asked)
    if not names:
        if asked is not None and edges:
            raise InputError(f"No edge has an attribute {asked!r}, or any other number.")
        if edges:
            notes.append("The edges have no weights, so each counts as 1.")
        return None, np.ones(len(edges))
    picked = pick_weight(list(map(str, names)), asked, "edge attribute")
    notes += weight_notes(list(map(str, names)), picked, asked, "edge attribute")
    name = names[picked]
    try:
        values = [edge[name] for edge in edges]
    except KeyError:
        bare = next(position for position, edge in enumerate(edges) if name not in edge)
        raise InputError(f"{place(bare)}: the edge has no {quoted(name)}, while others do.") from None
    if all(type(value) is str for value in values):
        return name, NumberStyle.for_programs(values).read(values, place)
    return name, np.array([as_float(value, place, position) for position, value in enumerate(values)])


def _candidates(edges: Sequence[Mapping[Any, Any]], asked: str | None) -> list[Any]:
    numeric: dict[Any, None] = {}
    for edge in edges:
        for name, value in edge.items():
            if name in numeric or (name != asked and _identifies(name)):
                continue
            is_numeric = is_number(value) if isinstance(value, str) else isinstance(value, numbers.Number)
            if (is_numeric and not isinstance(value, bool)) or _must_be_a_number(str(name).lower(), value):
                numeric[name] = None
    return list(numeric)


@lru_cache(256)
def _identifies(name: Hashable) -> bool:
    return str(name).lower() in _NEVER_WEIGHTS or words(str(name))[-1:] == ["id"]


def _must_be_a_number(name: str, value: Any) -> bool:
    """So that a distance of "12 km" is pointed out, and the graph does not pass for one without weights."""
    return name == "weight" or (name in ("distance", "length", "cost") and str(value)[:1].isdigit())


def edge_ends(
    pairs: Iterable[tuple[Any, Any]], index: Mapping[Hashable, int], place: Callable[[int], str]
) -> tuple[Indices, Indices]:
    ends = []
    for position, pair in enumerate(pairs):
        for key in pair:
            if key not in index:
                problem = "needs a source and a target" if key is None else f"ends at the unknown vertex {quoted(key)}"
                raise InputError(f"{place(position)}: the edge {problem}.")
            ends.append(index[key])
    array = np.array(ends, np.int64)
    return array[0::2], array[1::2]


def as_positions(points: Iterable[Any]) -> Floats | None:
    """The coordinates, if every vertex has two."""
    try:
        positions = np.array([(float(point[0]), float(point[1])) for point in points]).reshape(-1, 2)
    except (TypeError, ValueError, LookupError, OverflowError):
        return None
    return positions if len(np.unique(positions, axis=0)) > 1 else None


def position_of(node: Mapping[Any, Any]) -> Any:
    for x, y in (("x", "y"), ("X", "Y"), ("lon", "lat"), ("longitude", "latitude"), ("Longitude", "Latitude")):
        if x in node and y in node:
            return node[x], node[y]
    return None if isinstance(node.get("pos"), str) else node.get("pos")


def attributed_listing(
    *,
    ids: Sequence[Hashable],
    nodes: Sequence[Mapping[str, Any]],
    pairs: Sequence[tuple[Any, Any]],
    edges: Sequence[Mapping[str, Any]],
    asked: str | None,
    labeller: Callable[[Sequence[Mapping[str, Any]], Sequence[Hashable], list[str]], list[str]],
    node_place: Callable[[int], str],
    edge_place: Callable[[int], str],
) -> tuple[Listing, Any]:
    """The listing of a file of nodes and edges, and the name of the attribute that holds its weights."""
    index: dict[Hashable, int] = {}
    for position, key in enumerate(ids):
        if key is None or index.setdefault(key, position) != position:
            problem = "the vertex has no id" if key is None else f"the id {quoted(key)} is used more than once"
            raise InputError(f"{node_place(position)}: {problem}.")
    notes: list[str] = []
    ends = edge_ends(pairs, index, edge_place)
    name, values = edge_weights(edges, asked, edge_place, notes)
    listing = Listing(
        labels=labeller(nodes, ids, notes),
        values=values,
        ends=ends,
        shape="no weights" if name is None else f"weights in {quoted(name)}",
        place=edge_place,
        positions=as_positions(map(position_of, nodes)),
        notes=notes,
    )
    return listing, name


def networkx_text(graph: Graph, format: str, placed: Callable[[float, float], dict[str, Any]]) -> bytes:
    """The graph as NetworkX writes it. ``placed`` gives the attributes of a vertex at x and y."""
    import networkx as nx

    check_xml_labels(graph)
    labels, result = label_texts(graph), nx.Graph()
    for vertex, label in enumerate(labels):
        result.add_node(label, **({} if graph.positions is None else placed(*graph.positions[vertex].tolist())))
    ends = zip(graph.u.tolist(), graph.v.tolist(), graph.weights.tolist(), strict=True)
    result.add_weighted_edges_from((labels[u], labels[v], weight) for u, v, weight in ends)
    return "\n".join([*getattr(nx, f"generate_{format}")(result), ""]).encode()
