"""The shortest-path format of the 9th DIMACS Challenge (.gr)."""

import re
from itertools import takewhile

import numpy as np

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.formats.labels import numbered
from metric_repair.formats.limits import check_size
from metric_repair.formats.listing import Listing
from metric_repair.formats.options import Options, pick_weight
from metric_repair.formats.tables.numbered_edges import check_edge_count, numbered_triples, read_numbered_edges
from metric_repair.formats.text.decoding import FileContent
from metric_repair.formats.text.numerals import is_number, quoted

_PROBLEM = re.compile(r"\s*p\s+[a-z]+\s+(\d{1,30})\s+(\d{1,30})\s*$", re.I)


def recognise(source: FileContent) -> bool:
    lines = (line for line in source.head.split("\n") if line.strip() and not line.lstrip().startswith(("c", "C", "#")))
    return _PROBLEM.match(next(lines, "")) is not None


def read(source: FileContent, options: Options) -> Listing:
    problem, problem_row, rows = None, 0, []
    for row, line in enumerate(source.lines):
        kind = line.lstrip()[:1].lower()
        if kind in ("a", "e") and problem:
            rows.append(row)
        elif problem is None and (problem := _PROBLEM.match(line)):
            problem_row = row
            check_size(int(problem[1]), int(problem[2]) // 2)  # An edge is usually listed as two arcs.
        elif kind not in ("", "c", "#", "n", "v"):
            wanted = "an arc such as 'a 1 2 7'" if problem else "a line such as 'p sp 4 5'"
            raise InputError(f"Line {row + 1}: expected {wanted}, found {quoted(line)}.")
    if problem is None:
        raise InputError("A DIMACS file needs a line such as 'p sp 4 5', with its numbers of vertices and arcs.")
    notes = check_edge_count(source, len(rows), int(problem[2]))
    unweighted = all(len(source.lines[row].split()) == 3 for row in rows)
    values = list(takewhile(is_number, source.lines[rows[0]].split()[3:])) if rows else []
    several = [str(column) for column in range(4, 4 + len(values))]  # Such as a length and a time.
    skipped = pick_weight(several, options.weight, "column") if len(several) > 1 else 0
    labels = numbered(int(problem[1]))
    listing = read_numbered_edges(
        source, rows, labels, first_column=1, skipped=skipped, optional_weight=unweighted, count_at=(problem_row, 3)
    )
    if unweighted or len(several) > 1:  # A new line would be unlike the others.
        listing.append = None
    listing.two_way = np.array([source.lines[row].lstrip()[0] in "eE" for row in rows], np.bool_)
    listing.declares_arcs = not listing.two_way.all()
    listing.notes += notes
    return listing


def write(graph: Graph) -> bytes:
    lines = ["a {0} {1} {2}\n"] if graph.directed else ["a {0} {1} {2}\n", "a {1} {0} {2}\n"]
    arcs = [line.format(*triple) for triple in numbered_triples(graph) for line in lines]
    return "".join([f"p sp {graph.vertex_count} {len(arcs)}\n", *arcs]).encode()
