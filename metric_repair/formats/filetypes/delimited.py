"""Tables as text (CSV, TSV, spaces), and the choice between an edge list and a matrix."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.types import Floats, Indices
from metric_repair.core.wording import shortened
from metric_repair.formats.labels import guarded, numbered
from metric_repair.formats.listing import Listing
from metric_repair.formats.options import ChoiceNeeded, Options, pick_weight
from metric_repair.formats.tables.cell_grid import GLUE, SPACES, CellGrid, guard_formulas, join_quoted_lines
from metric_repair.formats.tables.condensed import is_condensed, may_be_wrapped, read_condensed
from metric_repair.formats.tables.edge_list import edge_rows, read_edge_list
from metric_repair.formats.tables.matrices import matrix_rows, read_matrix
from metric_repair.formats.tables.matrix_finding import find_matrices
from metric_repair.formats.tables.matrix_layout import Layout
from metric_repair.formats.tables.outline import Outline
from metric_repair.formats.tables.separators import SEPARATOR_NAMES, find_separator, glue_spaced_cells
from metric_repair.formats.text.decoding import FileContent
from metric_repair.formats.text.numerals import NumberStyle, is_amount, is_count, quoted, spell

SHAPES = ("edgelist", "matrix", "condensed")
_NEEDS_QUOTES = re.compile(r'[,;|"\t\r\n]|^\s*(?:#|%|//)')


def read(source: FileContent, options: Options) -> Listing:
    records = join_quoted_lines(source.lines)
    separator = find_separator(records)
    table = CellGrid(glue_spaced_cells(records) if separator == SPACES else records, separator)

    def encode(records: Iterable[str]) -> bytes:
        return source.encode(guard_formulas(record, separator).replace(GLUE, " ") for record in records)

    def write_cells(rows: Indices, columns: Indices, values: Floats, style: NumberStyle) -> bytes:
        return encode(table.replaced(rows, columns, values, style))

    def insert_rows(after: int, rows: Iterable[list[str | float]], style: NumberStyle) -> bytes:
        ending = source.line_break(0)
        new = (separator.join(_inserted_cell(cell, separator, style) for cell in row) + ending for row in rows)
        return encode(
            [*table.records[:after], table.records[after].rstrip("\r\n") + ending, *new, *table.records[after + 1 :]]
        )

    listing = read_table(Outline(table, write_cells, insert_rows), options)
    listing.shape += f", separated by {SEPARATOR_NAMES[separator]}"
    return listing


def _inserted_cell(cell: str | float, separator: str, style: NumberStyle) -> str:
    text = cell if isinstance(cell, str) else style.write(cell)
    if separator == SPACES and text.split() != [text]:
        return '"' + text.replace('"', '""') + '"' if text else "NA"
    return text if is_amount(text) and separator not in text else csv_cell(text)


def read_table(outline: Outline, options: Options) -> Listing:
    shape = options.format if options.format in SHAPES else None
    if shape == "edgelist":
        return read_edge_list(outline, options)
    if shape == "condensed" or (shape is None and is_condensed(outline)):
        if shape is None and len(outline) == 1 and len(outline[0]) == 3 and all(map(is_count, outline[0][:2])):
            reason = "Three numbers can be one edge, or the condensed distances of three points."
            raise ChoiceNeeded(reason, "format", ("edgelist", "condensed"))
        return read_condensed(outline)
    if layouts := find_matrices(outline, insist=shape == "matrix"):
        return read_matrix(_chosen(layouts, options.weight))
    if shape == "matrix":
        raise InputError("Found no matrix: expected about as many rows of numbers as there are columns.")
    try:
        listing = read_edge_list(outline, options)
    except ChoiceNeeded as question:
        if question.option == "weight" and options.weight is None and may_be_wrapped(outline):
            reason = "These numbers can be edges with several weights, or a condensed vector that runs over the lines."
            raise ChoiceNeeded(reason, "format", ("edgelist", "condensed")) from None
        raise
    if len(outline) == 3 == len(outline[0]) and all(map(is_count, outline[0])):
        listing.notes.append("Read the three rows as three edges. If they are a matrix, use --format matrix.")
    return listing


def _chosen(layouts: list[Layout], asked: str | None) -> Layout:
    """Matrices under one another go by their titles, or else by their numbers."""
    if len(layouts) == 1:
        return layouts[0]
    titles = [layout.title for layout in layouts]
    names = titles if all(titles) and len(set(titles)) == len(titles) else numbered(len(layouts))
    if asked is None:
        reason = f"There are {len(layouts)} matrices, one under another: {shortened(list(map(quoted, names)), ', ')}."
        raise ChoiceNeeded(reason, "weight", names)
    return layouts[pick_weight(numbered(len(layouts)) if asked in numbered(len(layouts)) else names, asked, "matrix")]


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
