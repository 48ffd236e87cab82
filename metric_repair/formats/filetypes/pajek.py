"""Pajek networks (.net), and the first network of a project file."""

import re

import numpy as np

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.types import Floats
from metric_repair.formats.attributes import as_positions
from metric_repair.formats.labels import names_or_ids, numbered, one_line_labels
from metric_repair.formats.limits import check_size, check_table
from metric_repair.formats.listing import Listing
from metric_repair.formats.options import Options, pick_weight
from metric_repair.formats.tables.cell_grid import SPACES, split
from metric_repair.formats.tables.number_stream import NumberStream, stream_listing, triangle_mask
from metric_repair.formats.tables.numbered_edges import check_edge_count, numbered_triples, read_numbered_edges
from metric_repair.formats.text.decoding import FileContent
from metric_repair.formats.text.numerals import is_count, quoted, spell

_VERTICES = re.compile(r"^[ \t]*\* ?vertices[ \t]+(\d{1,30})\b(?!(?:\t+[^\t\n]++){2})", re.I | re.M)

_Sections = dict[int, list[int]]  # The rows under each heading, by the row of the heading.


def recognise(source: FileContent) -> bool:
    first = re.search(r"^ *([^\s%#/])", source.head, re.M)
    return first is not None and first[1] == "*" and _VERTICES.search(source.head) is not None


def read(source: FileContent, options: Options) -> Listing:
    count, vertex_rows, sections = _sections(source)
    notes: list[str] = []
    labels, positions = _vertices(source, vertex_rows, count, notes)
    headings = {row: source.lines[row].strip().lower() for row in sections}
    relations = {row: found[1] if (found := re.search(r":\s*(\d+)", text)) else "0" for row, text in headings.items()}
    names = list(dict.fromkeys(relations[row] for row in sections if sections[row]))
    chosen = names[pick_weight(names, options.weight, "relation")] if len(names) > 1 else None
    used = [row for row in sections if sections[row] and chosen in (None, relations[row])]
    for row in used:
        if "list" in headings[row]:
            raise InputError(f"Line {row + 1}: lists of neighbours hold no weights. Use *Edges or *Arcs.")
        if announced := re.fullmatch(r"\* ?(?:edges|arcs)\s+(\d{1,30})", headings[row]):
            notes += check_edge_count(source, len(sections[row]), int(announced[1]))
    rows = [row for heading in used for row in sections[heading]]
    if any("matrix" in headings[row] for row in used):
        listing = _matrix(source, rows, labels)
    else:
        count_at = next(((row, 1) for row in used[-1:] if re.fullmatch(r"\*\w+\s+\d+", headings[row])), None)
        listing = read_numbered_edges(source, rows, labels, optional_weight=True, count_at=count_at)
        listing.two_way = np.array(["edges" in headings[row][:7] for row in used for _ in sections[row]], np.bool_)
        listing.declares_arcs = not listing.two_way.all()
    listing.positions = positions
    listing.notes += notes
    return listing


def _sections(source: FileContent) -> tuple[int, list[int], _Sections]:
    count, vertex_rows = None, list[int]()
    sections: _Sections = {}
    current: list[int] = []
    for row, line in enumerate(source.lines):
        start = line.lstrip()[:1]
        if start not in ("", "%", "#", "*"):
            current.append(row)
        elif start == "*" and count is None and (found := _VERTICES.match(line)):
            count, current = int(found[1]), vertex_rows
            check_size(vertices=count)
        elif start == "*" and count is not None:
            if not re.match(r"\s*\* ?(?:edges|arcs|matrix)", line, re.I):
                break
            current = sections[row] = []
    if count is None:
        raise InputError("A Pajek file needs a line such as '*Vertices 4'.")
    if not sections:
        raise InputError(f"Line {len(source.lines)}: the file has no *Edges, *Arcs or *Matrix. It may be cut off.")
    return count, vertex_rows, sections


def _vertices(source: FileContent, rows: list[int], count: int, notes: list[str]) -> tuple[list[str], Floats | None]:
    described = {}
    for row in rows:
        number, *words = split(source.lines[row], SPACES)
        if not is_count(number) or int(number) > count:
            raise InputError(f"Line {row + 1}: expected a vertex number up to {count:,}, found {quoted(number)}.")
        described[int(number)] = words
    first = 0 if 0 in described else 1
    vertices = [described.get(number) or [""] for number in range(first, first + count)]
    positions = as_positions(words[1:3] for words in vertices)
    labels = names_or_ids([words[0] for words in vertices], numbered(count), notes)
    return labels, None if positions is None else positions * (1, -1)  # Pajek's y points down.


def _matrix(source: FileContent, rows: list[int], labels: list[str]) -> Listing:
    check_table(len(labels))
    stream = NumberStream(source)
    for row in rows:
        stream.add(row, source.lines[row].split())
    stream.expect(len(labels) ** 2, f"a matrix of {len(labels):,} vertices")
    listing = stream_listing(stream, labels, triangle_mask(len(labels), "full", True), "matrix")
    listing.values[listing.values == 0] = np.nan  # In this format a zero is no edge.
    if rewrite := listing.rewrite:
        listing.rewrite = lambda entries, new: rewrite(entries, new) if new.all() else None
    return listing


def write(graph: Graph) -> bytes:
    lines = [f'{number} "{label}"' for number, label in enumerate(one_line_labels(graph), 1)]
    if graph.positions is not None:
        points = graph.positions * (1, -1)
        points = (points - points.min(axis=0)) / (np.ptp(points, axis=0).max() or 1)
        lines = [f"{line} {spell(x)} {spell(y)}" for line, (x, y) in zip(lines, points.round(6), strict=True)]
    edges = (f"{u} {v} {weight}" for u, v, weight in numbered_triples(graph))
    heading = "*Arcs" if graph.directed else "*Edges"
    return "\n".join([f"*Vertices {graph.vertex_count}", *lines, heading, *edges, ""]).encode("utf-8", "replace")
