"""Finds a matrix by its labels: headings that repeat the labels of the rows, or names along the diagonal."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product

from metric_repair.formats.labels import is_total, label_key
from metric_repair.formats.tables.cell_grid import SPACES
from metric_repair.formats.tables.edge_ends import named_ends
from metric_repair.formats.tables.matrix_layout import MOST_LABEL_COLUMNS, MOSTLY, Layout, is_data, is_nil, text_columns
from metric_repair.formats.tables.outline import MOST_TITLE_ROWS, Outline, cell_at
from metric_repair.formats.text.numerals import are_consecutive, is_count, is_mark, is_number, is_text


def by_labels(outline: Outline) -> tuple[Layout | None, Layout | None]:
    """A sound layout, or else one that is plainly meant as a matrix although it is damaged."""
    for header in range(min(MOST_TITLE_ROWS, len(outline) - 1)):
        if header and _is_body(outline[header - 1], outline[header]):
            break
        layouts = [layout for _, layout in sorted(_candidates(outline, header), key=lambda found: -found[0])]
        layouts = [layout for layout in layouts if not _is_mimicked(layout)]
        if sound := next(filter(_is_sound, layouts), None):
            return sound, None
        if damaged := next(filter(_is_damaged, layouts), None):
            return None, damaged
    return None, None


def by_diagonal(outline: Outline) -> Layout | None:
    """The chart of a road atlas, where each row has one name, a column further right than the row above."""

    def names(position: int) -> list[int]:
        return [column for column, cell in enumerate(outline[position]) if is_text(cell) and not is_mark(cell)]

    top, last = len(outline) - 1, names(len(outline) - 1)
    if len(last) != 1:
        return None
    left = last[0]
    while top and left and names(top - 1) == [left - 1]:
        top, left = top - 1, left - 1
    labels = tuple(outline[position][left + position - top] for position in range(top, len(outline)))
    if len(set(labels)) < 3 or any(any(outline[position][:left]) for position in outline.sample(top)):
        return None
    layout = Layout(outline, top, left, len(labels), column_labels=labels, named_diagonal=True)
    return max((layout, replace(layout, fill="lower")), key=Layout.fit)


def _is_body(row: list[str], following: list[str]) -> bool:
    """Whether a row holds data or heads an edge list, so that no headings follow. Column numbers do not count."""
    filled = [cell for cell in row if cell]
    if len(filled) == 2 and all(map(is_number, filled)) and not all(map(is_count, filled)):
        return True  # The second row of a triangle, and no line of sizes.
    if len(filled) < 3 or len(following) > len(row) + 1:
        return False
    return not _counts_up(filled[-3:], row[0]) if is_data(row) else is_data(following) and bool(named_ends(row, set()))


def _counts_up(cells: list[str], corner: str = "") -> bool:
    numbers = [int(cell) for cell in cells if is_count(cell)]
    return len(numbers) == len(cells) > 2 and all(a < b for a, b in pairwise(numbers)) and not is_number(corner)


def _candidates(outline: Outline, header: int) -> Iterator[tuple[float, Layout]]:
    """Layouts under one row of headings, each with the share of its labels that agree."""
    keys = [label_key(cell) for cell in outline[header]]
    below = [outline[position] for position in range(header + 1, min(header + 14, len(outline)))]
    between = below[0]
    for top, column in product(range(header + 1, min(header + 3, len(outline))), range(MOST_LABEL_COLUMNS)):
        name = cell_at(between, column) if top > header + 1 else ""
        if name and (label_key(name) in keys or (is_data(between) and not is_total(name))):
            continue  # Only a second row of headings, or one of totals, may stand above the numbers.
        labels = [label_key(cell_at(cells, column)) for cells in below[top - header - 1 :][:12]]
        for share, start, shift in _alignments(keys, labels, len(outline) - top):
            left = max(column + 1, text_columns(outline, top))
            if start and outline.table.separator != SPACES:  # The headings then stand above their columns.
                if start <= column:
                    continue
                left = start
            headings = tuple(outline[header][start:])
            yield share, Layout(outline, top, left, len(headings), shift, "full", header, headings, column).best_fill()


def _alignments(keys: list[str], labels: list[str], height: int) -> Iterator[tuple[float, int, int]]:
    """Each start of the headings, and shift against the rows, at which the two mostly agree."""
    if len(labels) > 1 and not any(label in keys for label in labels if label):
        return  # As in most columns.
    starts = [start for start in range(min(len(keys) - 1, MOST_LABEL_COLUMNS + 2)) if keys[start] or start == 1]
    for shift, start in product((0, 1, -1), starts):
        headings = keys[start:]
        if shift and height != len(headings):
            continue
        pairs = [(headings[k + shift], label) for k, label in enumerate(labels) if 0 <= k + shift < len(headings)]
        same = [label for heading, label in pairs if heading == label != ""]
        agreed = same if any(map(is_text, same)) else set(same)  # A name may repeat, but equal numbers are distances.
        if len(agreed) >= MOSTLY * len(pairs) and not all(map(is_nil, agreed)):
            yield len(agreed) / len(pairs), start, shift
    for start in starts:  # The same labels in another order.
        if len(keys) - start == height and len(set(labels)) == len(labels) and set(labels) <= set(keys[start:]):
            yield 1.0, start, 0


def _is_sound(layout: Layout) -> bool:
    if not layout.is_whole():
        return False
    headings, corner = layout.column_labels, layout.corner
    if not any(map(is_number, headings)):
        return True
    if not layout.is_numeric():
        return False
    if not layout.has_free_corner:
        if corner:
            return _has_zero_corner(layout)
        return layout.hollowness() == 1 and (layout.width > 2 or not layout.shift)
    return layout.hollowness() == 1 or layout.width > 2 or not corner[-1]


def _is_mimicked(layout: Layout) -> bool:
    """The first row of a symmetric matrix repeats its first column too, so an empty diagonal mimics a corner."""
    outline, corner, headings = layout.outline, layout.corner, layout.column_labels
    if not layout.has_free_corner or corner[-1] not in layout.diagonal() or layout.symmetry() < 0.5:
        return False
    labels = {cell_at(outline[position], layout.label_column or 0) for position in outline.sample(layout.top)}
    texts = [heading for heading in headings if is_text(heading)]
    if len(texts) > 1 or labels.intersection(texts):  # Any other text is a mistyped distance.
        return False
    return not are_consecutive(headings) and not (corner == [""] and _could_be_identifiers(layout))


def _could_be_identifiers(layout: Layout) -> bool:
    """Whether the headings are the only whole numbers, or are sorted and have no headings above them."""
    headings = list(layout.column_labels)
    numbers = [cell for cells in layout.sample.values() for cell in cells if is_number(cell)]
    if layout.header and len(layout.outline[layout.header - 1]) > layout.width:
        return False
    return _counts_up(headings) or (all(map(is_count, headings)) and sum(map(is_count, numbers)) < len(numbers) / 2)


def _has_zero_corner(layout: Layout) -> bool:
    """A long row 0, 1, 2, 3 and so on numbers the columns, unless the points stand on a line in steps of 1."""
    steps = [cell_at(cells, k + 1) == "1" for k, cells in layout.sample.items()]
    return (
        layout.width >= 10 and counts_from_zero([*layout.corner, *layout.column_labels]) and sum(steps) < len(steps) / 2
    )


def counts_from_zero(cells: list[str]) -> bool:
    """Whether a row is a zero followed by the numbers of the columns."""
    return cells[:2] in (["0", "0"], ["0", "1"]) and are_consecutive(cells[1:])


def _is_damaged(layout: Layout) -> bool:
    corner = layout.corner
    if layout.shift and layout.fit() < MOSTLY:
        return False
    if corner and not any(corner):
        return True
    if any(map(is_number, layout.column_labels)):
        return layout.width > 3 and layout.height > 2 and layout.has_free_corner and layout.is_numeric()
    return layout.height > 1 and (layout.fit() >= 0.5 or layout.width > 3)
