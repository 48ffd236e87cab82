"""Node-link JSON, as NetworkX, D3, Cytoscape and others write it."""

import json
import re
from typing import Any

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import plain_number
from metric_repair.core.types import Floats, Indices
from metric_repair.formats.attributes import attributed_listing
from metric_repair.formats.labels import display_labels, label_texts
from metric_repair.formats.listing import Listing
from metric_repair.formats.options import Options
from metric_repair.formats.tables.edge_ends import named_ends
from metric_repair.formats.text.decoding import FileContent
from metric_repair.formats.text.json_text import dump, is_json, load, member

_NESTED = ("data", "attributes", "metadata", "position")  # Where some programs put an item's attributes.


def recognise(source: FileContent) -> bool:
    if not is_json(source) or '"durations"' in source.head:
        return False
    if re.search(r'"(?:edges|links|source|from|metric_repair)"\s*:', source.head, re.I):
        return True
    is_table = re.search(r'"\s*:\s*\[\s*\[\s*(?:0|null)', source.head) is not None
    return re.match(r"\[\s*\{", source.head) is not None or (not is_table and '"nodes"' in source.head.lower())


def read(source: FileContent, options: Options) -> Listing:
    document = load(source)
    node_items, edge_items = _parts(document)
    edges = [_flat(item, f"Edge {number}") for number, item in enumerate(edge_items, 1)]
    nodes = [_flat(item if isinstance(item, dict) else {"id": item}, "") for item in node_items]
    first, second = _end_names(edges[0] if edges else {})
    pairs = [(_key(member(edge, *first)), _key(member(edge, *second))) for edge in edges]
    if "source" not in first:  # Numbered ends are no weights.
        edges = [{name: value for name, value in edge.items() if name not in first + second} for edge in edges]
    ends = dict.fromkeys(end for pair in pairs for end in pair if end is not None)
    nodes = nodes or [{"id": end} for end in ends]
    ids = [_key(member(node, "id", "key", "name", "label")) for node in nodes]
    positions = [str(position) for position in range(len(nodes))]
    if not ends.keys() <= set(ids) and ends.keys() <= {_key(member(node, "name")) for node in nodes}:
        ids = [_key(member(node, "name")) for node in nodes]
    if not ends.keys() <= set(ids) and ends.keys() <= set(positions):  # D3 links nodes by their positions.
        nodes, ids = [{"label": name, **node} for name, node in zip(ids, nodes, strict=True)], list(positions)
    listing, weight = attributed_listing(
        ids=ids,
        nodes=nodes,
        pairs=pairs,
        edges=edges,
        asked=options.weight,
        labeller=display_labels,
        node_place=lambda position: f"Node {position + 1}",
        edge_place=lambda position: f"Edge {position + 1}",
    )

    def rewrite(entries: Indices, new: Floats) -> bytes:
        for entry, value in zip(entries.tolist(), new.tolist(), strict=True):
            holder = next(part for part in _holders(edge_items[entry]) if weight in part)
            holder[weight] = plain_number(value)
        return dump(source, document)

    listing.rewrite = None if weight is None else rewrite
    return listing


def _parts(document: Any) -> tuple[list[Any], list[Any]]:
    if isinstance(document, list):
        return [], document
    for holder in (document, member(document, "graph"), member(document, "elements")):
        edges, nodes = member(holder, "edges", "links"), member(holder, "nodes", "vertices") or []
        if isinstance(nodes, dict):
            nodes = [{**(node if isinstance(node, dict) else {}), "id": key} for key, node in nodes.items()]
        if isinstance(edges, list) and isinstance(nodes, list):
            return nodes, edges
    raise InputError('Node-link JSON needs a list of "edges" or "links", each with a source, a target and a weight.')


def _end_names(edge: dict[str, Any]) -> tuple[list[str], list[str]]:
    """The members that may hold each end: the usual ones, or such as "origin" and "destination"."""
    names = list(edge)
    if member(edge, "source", "from") is None and (found := named_ends(names, set())):
        return [names[found[0]]], [names[found[1]]]
    return ["source", "from"], ["target", "to"]


def _holders(item: dict[str, Any]) -> list[dict[str, Any]]:
    return [item, *(item[name] for name in _NESTED if isinstance(item.get(name), dict))]


def _flat(item: Any, place: str) -> dict[str, Any]:
    if not isinstance(item, dict):
        raise InputError(f"{place}: expected an object with a source, a target and a weight.")
    holders = _holders(item)
    return item if len(holders) == 1 else {key: value for part in reversed(holders) for key, value in part.items()}


def _key(value: Any) -> str | None:
    if isinstance(value, dict):  # D3 replaces the ends of a link by whole nodes.
        value = member(value, "id", "name", "index")
    return None if value is None else str(plain_number(value) if isinstance(value, float) else value).strip()


def write(graph: Graph) -> bytes:
    labels = label_texts(graph)
    nodes: list[dict[str, Any]] = [{"id": label} for label in labels]
    for node, (x, y) in zip(nodes, [] if graph.positions is None else graph.positions.tolist(), strict=False):
        node.update(x=x, y=y)
    edges = [
        {"source": labels[u], "target": labels[v], "weight": plain_number(weight)}
        for u, v, weight in zip(graph.u.tolist(), graph.v.tolist(), graph.weights.tolist(), strict=True)
    ]
    document = {"directed": False, "multigraph": False, "graph": {}, "nodes": nodes, "edges": edges}
    return json.dumps(document, ensure_ascii=False).encode("utf-8", "backslashreplace") + b"\n"
