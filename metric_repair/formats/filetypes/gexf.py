"""GEXF, the format of Gephi."""

from metric_repair.core.graph import Graph
from metric_repair.core.types import Floats, Indices
from metric_repair.formats.attributes import attributed_listing, networkx_text
from metric_repair.formats.labels import given_labels
from metric_repair.formats.listing import Listing
from metric_repair.formats.options import Options
from metric_repair.formats.text.decoding import FileContent
from metric_repair.formats.text.markup import Element, has_root, parse
from metric_repair.formats.text.numerals import spell


def recognise(source: FileContent) -> bool:
    return has_root(source, "gexf")


def read(source: FileContent, options: Options) -> Listing:
    root = parse(source)
    nodes, edges = list(root.descendants("node")), list(root.descendants("edge"))
    declared = {
        attribute.attributes.get("id", ""): attribute
        for group in root.descendants("attributes")
        for attribute in group.find("attribute")
        if group.attributes.get("class") == "edge"
    }
    titles = {key: attribute.attributes.get("title", key) for key, attribute in declared.items()}
    defaults = {titles[key]: value.text for key, attribute in declared.items() for value in attribute.find("default")}
    if any("weight" in edge.attributes for edge in edges):
        defaults.setdefault("weight", "1")  # Gephi leaves out a weight of 1.
    extras = [_extras(edge, titles) for edge in edges]
    listing, weight = attributed_listing(
        ids=[node.attributes.get("id") for node in nodes],
        nodes=[{**node.attributes, **next((p.attributes for p in node.find("position")), {})} for node in nodes],
        pairs=[(edge.attributes.get("source"), edge.attributes.get("target")) for edge in edges],
        edges=[
            defaults
            | edge.own_weights()
            | {name: element.attributes.get("value", "") for name, element in extra.items()}
            for edge, extra in zip(edges, extras, strict=True)
        ],
        asked=options.weight,
        labeller=given_labels,
        node_place=lambda position: source.line_at(nodes[position].offset),
        edge_place=lambda position: source.line_at(edges[position].offset),
    )

    def rewrite(entries: Indices, new: Floats) -> bytes | None:
        text, edits = source.text, []
        for entry, value in zip(entries.tolist(), new.tolist(), strict=True):
            if weight in extras[entry]:
                edits.append(extras[entry][weight].attribute_edit(text, "value", spell(value)))
            elif weight in (None, "weight", *edges[entry].own_weights()):
                edits.append(edges[entry].attribute_edit(text, weight or "weight", spell(value)))
            else:
                return None
        whole = [
            a
            for key, a in declared.items()
            if titles[key] == weight and a.attributes.get("type") in ("integer", "long")
        ]
        return source.spliced(edits + [a.attribute_edit(text, "type", "double") for a in whole if (new % 1).any()])

    listing.rewrite = rewrite
    return listing


def _extras(edge: Element, titles: dict[str, str]) -> dict[str, Element]:
    """The elements that hold an edge's own attributes, by title."""
    values = [value for group in edge.find("attvalues") for value in group.find("attvalue")]
    keys = [value.attributes.get("for") or value.attributes.get("id", "") for value in values]
    return {titles.get(key, key): value for key, value in zip(keys, values, strict=True)}


def write(graph: Graph) -> bytes:
    text = networkx_text(graph, "gexf", lambda x, y: {"viz": {"position": {"x": x, "y": y, "z": 0.0}}})
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + text
