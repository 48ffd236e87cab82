"""The edge lists of NetworkX: lines such as ``a b {'weight': 3}``, and the weighted form ``a b 3`` that is written."""

import ast
import re
from dataclasses import replace
from typing import Any

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import plain_number
from metric_repair.core.types import Floats, Indices
from metric_repair.formats.attributes import edge_ends, edge_weights
from metric_repair.formats.labels import one_word_labels
from metric_repair.formats.listing import Listing
from metric_repair.formats.options import Options
from metric_repair.formats.tables.edge_list import edge_rows
from metric_repair.formats.text.decoding import FileContent
from metric_repair.formats.text.numerals import quoted, spell

_LINE = re.compile(r"\s*(\([^()]*\)|[^\s,;{]+)[\s,;]+(\([^()]*\)|[^\s,;{]+)[\s,;]+(\{(?:'.{0,10000})?\})\s*$")
_WEIGHTED_LINE = re.compile(r"\s*(\S+)\s+(\S+)\s+([^\s{}]+)\s*$")
_HEADING = "# NetworkX weighted edge list\n"
_NUMPY_SCALAR = re.compile(r"\bnp\.\w+\(([^()]*)\)")


def recognise(source: FileContent) -> bool:
    if source.head.startswith(_HEADING):
        return True
    return _LINE.match(next((line for line in source.head.split("\n") if not line.startswith("#")), "")) is not None


def read(source: FileContent, options: Options) -> Listing:
    rows = [row for row, line in enumerate(source.lines) if line.strip() and not line.startswith("#")]
    parsed = [_parse(source.lines[row], row) for row in rows]
    pairs = [(found[1], found[2]) for found, _ in parsed]
    labels = list(dict.fromkeys(label for pair in pairs for label in pair))
    notes: list[str] = []

    def place(entry: int) -> str:
        return f"Line {rows[entry] + 1}"

    weight, values, style = edge_weights([data for _, data in parsed], options.weight, place, notes)

    def rewrite(entries: Indices, new: Floats) -> bytes:
        lines = list(source.lines)
        for entry, value in zip(entries.tolist(), new.tolist(), strict=True):
            (found, data), line = parsed[entry], lines[rows[entry]]
            old = data.get(weight)
            changed = data | {
                weight or "weight": style.write(value, old) if isinstance(old, str) else plain_number(value)
            }
            spelled = changed["weight"] if found.re is _WEIGHTED_LINE else repr(changed)
            lines[rows[entry]] = f"{line[: found.start(3)]}{spelled}{line[found.end(3) :]}"
        return source.encode(lines)

    ends = edge_ends(pairs, {label: position for position, label in enumerate(labels)}, place)
    return Listing(labels=labels, values=values, ends=ends, shape="", place=place, rewrite=rewrite, notes=notes)


def _parse(line: str, row: int) -> tuple[re.Match[str], dict[Any, Any]]:
    if found := _WEIGHTED_LINE.match(line):
        return found, {"weight": found[3]}
    try:
        found = _LINE.match(line)
        data = found and ast.literal_eval(_NUMPY_SCALAR.sub(r"\1", found[3]))
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        data = None
    if found is None or not isinstance(data, dict):
        raise InputError(f"Line {row + 1}: expected two labels and {{'weight': ...}}, found {quoted(line)}.")
    return found, data


def write(graph: Graph) -> bytes:
    """For ``read_weighted_edgelist``."""
    _, *edges = edge_rows(replace(graph, labels=tuple(one_word_labels(graph))))
    lines = (f"{u} {v} {spell(float(weight))}\n" for u, v, weight in edges)
    return "".join([_HEADING, *lines]).encode("utf-8", "backslashreplace")
