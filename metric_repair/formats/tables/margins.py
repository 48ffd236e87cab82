"""What stands beside and under a matrix in a spreadsheet: totals, remarks, labels on the right, a list."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from metric_repair.core.wording import counted
from metric_repair.formats.labels import is_total, label_key
from metric_repair.formats.tables.cell_grid import SPACES
from metric_repair.formats.tables.matrix_layout import is_data, is_nil, text_columns
from metric_repair.formats.tables.outline import MOST_TITLE_ROWS, Outline, cell_at
from metric_repair.formats.tables.totals import sums_the_columns, sums_the_rows
from metric_repair.formats.text.numerals import are_consecutive, is_mark, is_number, is_text

_MOST_MARGIN_COLUMNS = 12
_MOST_ENDS = 8
_REMARK = re.compile(r"(?:remark|note|comment|source|bemerkung|remarque|nota|observa)\w*", re.I)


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
    return sums_the_columns(outline, position)


def without_side_columns(outline: Outline) -> Iterator[Outline]:
    """The table without more and more of the columns on its right that hold no distances."""
    top = next((position for position in range(len(outline)) if _has_distances(outline, position)), len(outline))
    width = max((len(outline[position]) for position in outline.sample(max(0, top - 1))), default=0)
    outline, first = _with_corner(outline, top, width), max(2, outline.widest - _MOST_MARGIN_COLUMNS)
    tails = [outline.table.cells(row)[first:] for row in outline.rows]
    columns = {first + k: [outline.shown(cell_at(tail, k)) for tail in tails] for k in range(max(map(len, tails)))}
    columns = {column: cells for column, cells in columns.items() if any(cells)}
    spacer = next((c for c in range(first, max(columns, default=0)) if c not in columns and c - 1 in columns), math.inf)
    has_headings = top > 0 and len(outline[top - 1]) > 2 and not are_consecutive(outline[top - 1][1:])
    labels, has_totals = None, False
    for column in sorted(columns, reverse=True):
        above, cells = columns[column][:top], columns[column][top:]
        is_label = _repeats_headings(outline, top, cells)
        is_aside = column > spacer or is_label or _holds_remarks(outline, top, above, cells)
        if not is_aside and not (has_totals := sums_the_rows(outline, top, column)):
            return
        if is_label or (not has_headings and all(map(is_text, cells)) and len(set(cells)) == len(cells)):
            labels = None if text_columns(outline.with_columns(range(column)), top, 2) else column
        skipped = sum(other >= column and other != labels for other in columns)
        inner = outline.with_columns([*([] if labels is None else [labels]), *range(column)])
        inner.has_totals |= has_totals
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
