"""Finds the matrix in a table: by its labels, else by its shape, and else again without what stands around it."""

from dataclasses import replace

from metric_repair.core.errors import InputError
from metric_repair.formats.labels import is_total
from metric_repair.formats.tables.edge_headings import has_edge_header
from metric_repair.formats.tables.margins import row_ends, without_side_columns
from metric_repair.formats.tables.matrix_by_labels import by_diagonal, by_labels
from metric_repair.formats.tables.matrix_by_shape import by_shape
from metric_repair.formats.tables.matrix_layout import Layout
from metric_repair.formats.tables.outline import Outline
from metric_repair.formats.tables.totals import ends_with_totals
from metric_repair.formats.text.numerals import is_number

_MOST_MATRICES = 30


def find_matrices(outline: Outline, insist: bool) -> list[Layout]:
    """The matrices from top to bottom. A single one may be damaged; with ``insist``, nothing need speak for it."""
    layout = _layout(outline, insist)
    if layout and layout.is_whole() and not ends_with_totals(layout):
        return [layout]
    found: list[Layout] = []
    rest = outline
    while len(rest) > 2 and len(found) < _MOST_MATRICES and (inner := _within_margins(rest)):
        found.append(inner)
        rest = rest.part(len(inner.outline), len(rest))
    if len(found) == 1 and len(rest):
        found = [] if _goes_on(found[0], rest) else [replace(found[0], outline=found[0].outline.skipping(rest))]
    if not found and layout and layout.is_whole():
        place = outline.table.place(outline.rows[-1])
        raise InputError(f"{place}: the last row and column look like totals. Remove them, or put 0 where they meet.")
    return found or ([layout] if layout else [])


def _layout(outline: Outline, insist: bool = False) -> Layout | None:
    """Headings such as Start and End suggest edges, so only a flawless matrix overrules them."""
    sound, damaged = by_labels(outline)
    if sound:
        return sound
    layout = by_diagonal(outline) or by_shape(outline, insist=insist)
    is_whole = layout is not None and layout.is_whole()
    if not insist and not (damaged and damaged.width > 4) and has_edge_header(outline):
        return layout if layout and is_whole and layout.width > 3 and layout.hollowness() == 1 else None
    if damaged and not (layout and layout.top < damaged.top and is_whole and layout.symmetry() == 1):
        return damaged
    return layout


def _within_margins(outline: Outline) -> Layout | None:
    for end in row_ends(outline):
        upper = outline.part(0, end)
        for inner in [upper, *reversed(list(without_side_columns(upper)))]:
            if (layout := _layout(inner)) and _is_convincing(layout):
                return layout
    return None


def _is_convincing(layout: Layout) -> bool:
    """Leaving something out takes better evidence than reading all."""
    if layout.width + abs(layout.shift) < 3 or not layout.is_whole() or ends_with_totals(layout):
        return False
    if not layout.is_numeric():
        return False
    is_labelled = bool(layout.column_labels) and layout.label_column is not None
    return is_labelled or layout.hollowness() == 1 or layout.symmetry() == 1


def _goes_on(layout: Layout, rest: Outline) -> bool:
    """Whether the next row could be one more row of the matrix, which is then damaged or not square."""
    cells = [cell for cell in rest[0] if cell]
    is_long = sum(map(is_number, cells)) >= layout.width and not is_total(cells[0])
    return is_long and rest.rows[0] > layout.outline.rows[-1] + 1 and layout.is_triangle()
