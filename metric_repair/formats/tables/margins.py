"""What stands beside and under a matrix in a spreadsheet: totals, remarks, labels on the right, a list."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from metric_repair.core.wording import counted
from metric_repair.formats.labels import is_total, label_key
from metric_repair.formats.tables.cell_grid import SPACES
from metric_repair.formats.tables.matrix_layout import Layout, is_data, is_nil, text_columns
from metric_repair.formats.tables.outline import MOST_TITLE_ROWS, Outline, cell_at
from metric_repair.formats.text.numerals import NumberStyle, are_consecutive, is_amount, is_mark, is_number, is_text

_MOST_MARGIN_COLUMNS = 12
_MOST_ENDS = 8
_ROUNDED, _STALE = 0.005, 0.35  # By what share a total may be off.
_REMARK = re.compile(r"(?:remark|note|comment|source|bemerkung|remarque|nota|observa)\w*", re.I)


def ends_with_totals(layout: Layout) -> bool:
    """Whether the last row and column of a square are totals, which would otherwise pass for a far-off vertex."""
    outline, diagonal = layout.outline, layout.diagonal()
    if layout.fill != "full" or layout.shift or len(diagonal) < 3 or (is_number(diagonal[-1]) and is_nil(diagonal[-1])):
        return False
    names = [*layout.column_labels[-1:], *outline[len(outline) - 1][: layout.left]]
    rows = [cells for cells in layout.sample().values() if len(cells) == layout.width]
    if diagonal[-1] != diagonal[0] and all(map(is_nil, diagonal[:-1])):
        return any(map(is_total, names)) or _adds_up(rows, roughly=True)
    return _adds_up(rows) or (any(map(is_total, names)) and not is_nil(diagonal[-1]))


def row_ends(outline: Outline) -> list[int]:
    """The positions before which a matrix may end, the latest first."""
    last = min(len(outline), outline.widest + MOST_TITLE_ROWS)
    ends = [
        position
        for position in range(3, last)
        if outline.is_set_off(position) or (position > last - 2 * MOST_TITLE_ROWS and _is_aside(outline, position))
    ]
    return [len(outline)] * (last == len(outline)) + ends[:_MOST_ENDS][::-1]


def _is_aside(outline: Outline, position: int) -> bool:
    """Whether a row under distances holds totals, or no distances."""
    above = outline[position - 1]
    if len(above) > 1 and not is_data(above) and not any(map(is_number, above[1:4])):  # A triangle may end in a label.
        return False
    cells = [cell for cell in outline[position] if cell]
    if not cells or is_total(cells[0]) or not any(map(is_number, cells[1:])):
        return True
    if position < len(outline) - 1 and not outline.is_set_off(position + 1):
        return not is_data(cells) and sum(map(is_number, cells)) < sum(map(is_number, outline[position - 1])) - 1
    left = text_columns(outline, max(0, position - 3))
    rows = [row for row in outline.rows[: position + 1] if is_amount(outline.table.cell(row, left + 1) or "0")]
    return _adds_up(
        [[outline.table.cell(row, column) for row in rows] for column in range(left, left + 4)], len(rows) > 5
    )


def without_side_columns(outline: Outline) -> Iterator[Outline]:
    """The table without more and more of the columns on its right that hold no distances."""
    top = next((position for position in range(len(outline)) if _has_distances(outline, position)), len(outline))
    width = max((len(outline[position]) for position in outline.sample(max(0, top - 1))), default=0)
    outline, first = _with_corner(outline, top, width), max(2, outline.widest - _MOST_MARGIN_COLUMNS)
    tails = [outline.table.cells(row)[first:] for row in outline.rows]
    columns = {first + k: [outline.shown(cell_at(tail, k)) for tail in tails] for k in range(max(map(len, tails)))}
    columns = {column: cells for column, cells in columns.items() if any(cells)}
    spacer = next((c for c in range(first, max(columns, default=0)) if c not in columns and c - 1 in columns), math.inf)
    labels, has_headings = None, top > 0 and len(outline[top - 1]) > 2
    for column in sorted(columns, reverse=True):
        above, cells = columns[column][:top], columns[column][top:]
        is_label = _repeats_headings(outline, top, cells)
        if not (
            column > spacer
            or is_label
            or _holds_remarks(outline, top, above, cells)
            or _holds_totals(outline, top, column)
        ):
            return
        if is_label or (not has_headings and all(map(is_text, cells)) and len(set(cells)) == len(cells)):
            labels = None if text_columns(outline.with_columns(range(column)), top, 2) else column
        skipped = sum(other >= column and other != labels for other in columns)
        inner = outline.with_columns([*([] if labels is None else [labels]), *range(column)])
        if skipped:
            place = outline.table.place(outline.rows[max(0, top - 1)], min(c for c in columns if column <= c != labels))
            inner.notes.append(f"{place}: skipped {counted(skipped, 'column')} of remarks or totals on the right.")
        yield inner


def _has_distances(outline: Outline, position: int) -> bool:
    """Whether a row is past the titles and headings: its numbers start with a zero, or are several and no count."""
    cells = outline[position]
    numbers = [cell for cell in cells if is_number(cell) or is_mark(cell)]
    is_headed = position > 0 and any(cells[:1]) and cells[0] in outline[position - 1]
    if not numbers or (are_consecutive(numbers) and not is_headed):
        return False
    return len(numbers) > 1 or is_nil(numbers[0])


def _with_corner(outline: Outline, top: int, width: int) -> Outline:
    """R writes no cell above the labels, which leaves the headings one column too far to the left."""
    if not top or len(outline[top - 1]) != width - 1 or not outline[top - 1][0] or not is_text(outline[top][0]):
        return outline
    if label_key(outline[top - 1][0]) != label_key(outline[top][0]):
        return outline
    records, row = list(outline.table.records), outline.rows[top - 1]
    records[row] = (
        f'""{outline.table.separator}{records[row].lstrip() if outline.table.separator == SPACES else records[row]}'
    )
    return outline.with_table(replace(outline.table, records=records))


def _repeats_headings(outline: Outline, top: int, cells: list[str]) -> bool:
    keys = set(map(label_key, cells))
    return top > 0 and len(keys) == len(cells) and all(cells) and keys <= set(map(label_key, outline[top - 1]))


def _holds_remarks(outline: Outline, top: int, above: list[str], cells: list[str]) -> bool:
    """An empty column under a heading may instead belong to a triangle that is cut off."""
    if any(cells):
        return sum(is_text(cell) and not is_mark(cell) for cell in cells) > sum(map(is_number, cells))
    return not above[-1] or _REMARK.fullmatch(above[-1]) is not None or sum(map(is_number, outline[top][:20])) > 2


def _holds_totals(outline: Outline, top: int, column: int) -> bool:
    if any(is_total(cell_at(outline[position], column)) for position in range(top)):
        return True
    left = text_columns(outline.with_columns(range(column)), top)
    rows = [outline[position] for position in outline.sample(top) if len(outline[position]) > column]
    return any(_adds_up([cells[start : column + 1] for cells in rows], column > 5) for start in (left, left + 1))


def _adds_up(lines: Sequence[Sequence[str]], roughly: bool = False) -> bool:
    """Whether the last cell of most rows, or columns, is the sum or the mean of the others.

    A repair leaves totals as they were, so with ``roughly`` a sum may be off.
    """
    lines = [line for line in lines if len(line) > 2]
    style = NumberStyle.of(cell for line in lines for cell in line[-20:])
    fits = []
    for *cells, last in lines:
        values = [value for value in map(style.value_or_nan, cells) if math.isfinite(value)]
        total, claimed = sum(values), style.value_or_nan(last)
        means = (total / max(count, 1) for count in (len(values), len(values) - 1))
        slack = _STALE if roughly else _ROUNDED
        fits.append([abs(total - claimed) <= slack * total, *(abs(m - claimed) <= _ROUNDED * m for m in means)])
    return (
        len(lines) > 2
        and len({line[-1] for line in lines}) > 2
        and any(2 * sum(way) > len(way) for way in zip(*fits, strict=True))
    )
