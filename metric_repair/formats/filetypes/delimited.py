"""Tables as text (CSV, TSV, spaces), and the choice between an edge list and a matrix."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.types import Floats, Indices
from metric_repair.formats.labels import guarded
from metric_repair.formats.listing import Listing
from metric_repair.formats.options import ChoiceNeeded, Options
from metric_repair.formats.tables.cell_grid import SPACES, CellGrid, guard_formulas, join_quoted_lines
from metric_repair.formats.tables.edge_columns import has_edge_header
from metric_repair.formats.tables.edge_list import edge_rows, read_edge_list
from metric_repair.formats.tables.matrices import is_condensed, matrix_rows, read_condensed, read_matrix
from metric_repair.formats.tables.matrix_by_labels import by_diagonal, by_labels
from metric_repair.formats.tables.matrix_by_shape import by_shape
from metric_repair.formats.tables.outline import Outline
from metric_repair.formats.tables.separators import SEPARATOR_NAMES, find_separator, quote_spaced_names
from metric_repair.formats.text.decoding import FileContent
from metric_repair.formats.text.numerals import NumberStyle, is_count, spell

SHAPES = ("edgelist", "matrix", "condensed")
_NEEDS_QUOTES = re.compile(r'[,;|"\t\r\n]|^\s*(?:#|%|//)')


def read(source: FileContent, options: Options) -> Listing:
    records = join_quoted_lines(source.lines)
    separator = find_separator(records)
    table = CellGrid(quote_spaced_names(records) if separator == SPACES else records, separator)

    def write_cells(rows: Indices, columns: Indices, values: Floats, style: NumberStyle) -> bytes:
        replaced = table.replaced(rows, columns, values, style)
        return source.encode(guard_formulas(record, table.separator) for record in replaced)

    listing = read_table(Outline(table, write_cells), options)
    listing.shape += f", separated by {SEPARATOR_NAMES[table.separator]}"
    return listing


def read_table(outline: Outline, options: Options) -> Listing:
    shape = options.format if options.format in SHAPES else None
    if shape == "edgelist":
        return read_edge_list(outline, options)
    if shape == "condensed" or (shape is None and is_condensed(outline)):
        if shape is None and len(outline) == 1 and len(outline[0]) == 3 and all(map(is_count, outline[0][:2])):
            reason = "Three numbers can be one edge, or the condensed distances of three points."
            raise ChoiceNeeded(reason, "format", ("edgelist", "condensed"))
        return read_condensed(outline)
    layout, damaged = by_labels(outline)
    if layout is None and (shape == "matrix" or not has_edge_header(outline)):
        layout = by_diagonal(outline) or by_shape(outline, insist=shape == "matrix")
        if damaged and not (layout and layout.top < damaged.top and layout.is_whole() and layout.symmetry() == 1):
            layout = damaged
    if layout is not None:
        return read_matrix(layout)
    if shape == "matrix":
        raise InputError("Found no matrix: expected about as many rows of numbers as there are columns.")
    listing = read_edge_list(outline, options)
    if len(outline) == 3 == len(outline[0]) and all(map(is_count, outline[0])):
        listing.notes.append("Read the three rows as three edges. If they are a matrix, use --format matrix.")
    return listing


def graph_rows(graph: Graph) -> Iterator[list[str | float]]:
    """A matrix for a complete graph, and an edge list for any other."""
    return matrix_rows(graph) if graph.is_complete and graph.vertex_count > 2 else edge_rows(graph)


def rows_text(rows: Iterable[Sequence[object]], separator: str = ",") -> bytes:
    """UTF-8 text in which no cell is a formula. A byte-order mark tells Excel where there is more than ASCII."""
    spelled: dict[str, str] = {}

    def cell(value: object) -> str:
        if isinstance(value, float):
            return "" if math.isnan(value) else spell(value)
        text = "" if value is None else str(value)
        return spelled[text] if text in spelled else spelled.setdefault(text, csv_cell(guarded(text)))

    data = b"".join((separator.join(map(cell, row)) + "\n").encode("utf-8", "backslashreplace") for row in rows)
    return data if data.isascii() else "\ufeff".encode() + data


def csv_cell(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
