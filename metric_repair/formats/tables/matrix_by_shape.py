"""Finds a matrix by its shape alone: a square or a triangle of numbers, usually with zeros on the diagonal."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from metric_repair.formats.tables.matrix_layout import MOSTLY, Layout, is_data, is_nil, text_columns
from metric_repair.formats.tables.outline import MOST_TITLE_ROWS, Outline, cell_at
from metric_repair.formats.text.numerals import are_consecutive, is_count, is_mark, is_number, is_text

_SMALL = 8  # An edge list may well have as many rows as columns, up to this many.


def by_shape(outline: Outline, *, insist: bool = False) -> Layout | None:
    """The best layout, sound or damaged. With ``insist``, also one that nothing speaks for."""
    faults = (_drops_a_row, _takes_the_headings, _is_displaced)
    layouts = [each for each in _candidates(outline) if each.is_numeric() and not any(fault(each) for fault in faults)]
    for test in (_is_hollow, _is_square, _is_damaged):
        if found := next(filter(test, layouts), None):
            return _with_labels(found)
    return _with_labels(max(layouts, key=Layout.fit)) if insist and layouts else None


def _candidates(outline: Outline) -> Iterator[Layout]:
    """The simplest first: numbers are taken for labels or headings only if nothing else fits."""
    with_numbers = [p for p in range(min(MOST_TITLE_ROWS, len(outline))) if is_data(outline[p])][:3]
    starts = [p for i, p in enumerate(with_numbers) if i == 0 or _could_head(outline, with_numbers[:i], p)]
    for numeric_labels, start in product((False, True), starts):
        left = text_columns(outline, start) + numeric_labels
        rows = [outline[position] for position in outline.sample(start)]
        height = len(outline) - start
        beside_names = left > 1 and height > 4  # Such as a postal code, which may repeat.
        if numeric_labels and not (beside_names or _could_be_labels([cell_at(row, left - 1) for row in rows])):
            continue
        if not 1 < height <= max(map(len, rows)) - left + 2:
            continue
        yield Layout(outline, start, left, max(height, len(rows[0]) - left)).best_fill()
        if start and len(outline[start - 1]) == left:  # The first row of a strict lower triangle is only a label.
            yield Layout(outline, start - 1, left, height + 1, fill="strictly lower")
        if start and len(outline[start - 1]) > left and all(map(is_nil, outline[start - 1][left:])):  # Or has gaps.
            yield Layout(outline, start - 1, left, height + 1).best_fill()
        yield from (Layout(outline, start, left, height, shift).best_fill() for shift in (1, -1))


def _is_displaced(layout: Layout) -> bool:
    """Whether zeros run beside the diagonal and not on it, so that the layout is off by a row or a column."""

    def is_zero_line(offset: int) -> bool:
        cells = layout.diagonal(offset)
        zeros = sum(is_number(cell) and is_nil(cell) for cell in cells)
        return zeros > 2 and zeros >= MOSTLY * len(cells)

    def has_zeros(offset: int) -> bool:
        return sum(is_number(cell) and is_nil(cell) for cell in layout.diagonal(offset)) > 1

    # Zeros further out as well are filler, or stand for no edge.
    return not has_zeros(0) and any(is_zero_line(side) and not has_zeros(2 * side) for side in (-1, 1))


def _takes_the_headings(layout: Layout) -> bool:
    """Whether the first row counts up from an empty corner, while the rest of the diagonal spells its zeros out."""
    first, diagonal = layout.outline[layout.top][layout.left :], layout.diagonal()
    return first[:1] == [""] and are_consecutive(first[1:]) and all(diagonal[1:]) and not layout.shift


def _drops_a_row(layout: Layout) -> bool:
    """Whether the row above holds distances, so that a fault in it would make it pass for headings or a title."""
    above = layout.outline[layout.top - 1] if layout.top else []
    if len(above) == layout.left > 1 and all(above) and is_number(cell_at(layout.outline[layout.top], layout.left - 1)):
        return True  # The tip of a triangle whose first column would pass for labels.
    cells = [cell for cell in above[layout.left :] if cell]
    if sum(map(is_number, cells)) < 2 or sum(is_text(cell) and not is_mark(cell) for cell in cells) > 1:
        return False
    if len(cells) == 2 and (layout.width > 3 or cells == [str(layout.height)] * 2):
        return False  # A title, or the size.
    if not all(map(is_count, cells)):
        return True
    if not layout.left:
        return len(set(cells)) < len(cells) or (len(cells) < layout.width and cells[0] == "0")
    return not are_consecutive(cells) and not (len(cells) > 5 and cells == sorted(cells, key=int))


def _could_head(outline: Outline, above: list[int], top: int) -> bool:
    """Whether the rows with numbers above ``top`` can be a count, a title or numeric headings."""
    rows = [[cell for cell in outline[position] if cell] for position in above]
    if rows in ([[str(len(outline) - top)]], [[str(len(outline) - top)] * 2]):
        return True
    titles = [sum(map(is_number, row)) == 1 and (len(row) == 1 or len(row) != len(outline[top])) for row in rows]
    return len(outline) - top > 2 and all(title or _is_heading(row) for title, row in zip(titles, rows, strict=True))


def _is_heading(cells: list[str]) -> bool:
    return _could_be_labels(cells) and (len(cells) > 3 or all(map(is_count, cells)))


def _could_be_labels(cells: list[str]) -> bool:
    if len(cells) < 3:
        return False
    names = any(map(is_text, cells)) and all(is_count(cell) or not is_number(cell) for cell in cells)  # Also NA.
    return not any(cells) or (len(set(cells)) == len(cells) and (names or all(map(is_count, cells))))


def _is_hollow(layout: Layout) -> bool:
    """Whole, with nothing on the diagonal. Two labels and a few numbers are more likely damaged edges."""
    shows_zeros = any(map(is_number, layout.diagonal()))
    return layout.is_whole() and layout.hollowness() == 1 and (layout.left < 2 or layout.width > 3 or shows_zeros)


def _is_square(layout: Layout) -> bool:
    """A square with values on its diagonal. A small one is more likely an edge list, unless it is symmetric."""
    if layout.shift or layout.fill != "full" or not layout.height == layout.width > 2 or not layout.is_whole():
        return False
    steady = len(set(layout.diagonal())) == 1
    if layout.symmetry() == 1 and (steady or layout.width > 3 or layout.left == 1):
        return True
    if layout.left != text_columns(layout.outline, layout.top):
        return False
    return layout.width > _SMALL or (steady and layout.width + layout.left > 3)


def _is_damaged(layout: Layout) -> bool:
    """Ragged, cut off or mistyped, but plainly meant as a matrix: the reader will name the place."""
    if layout.width < 4 or layout.fit() < 0.5:
        return False
    if all(len(layout.outline[position]) == 3 for position in layout.outline.sample(layout.top + 1)):
        return False  # Edges, under a line that counts them.
    if layout.shift or "strictly" in layout.fill:
        return layout.fit() >= MOSTLY and layout.is_triangle()
    return layout.hollowness() >= (MOSTLY if layout.height > 3 else 1)


def _with_labels(layout: Layout) -> Layout:
    outline = layout.outline
    rows = [outline[position] for position in outline.sample(layout.top)]
    columns = [column for column in range(layout.left) if all(cell_at(row, column) for row in rows)]
    varied = sorted(columns, key=lambda column: -len({row[column] for row in rows}))
    named = [
        column
        for column in varied
        if column < text_columns(outline, layout.top) and not is_count(rows[0][column].rstrip(":.)"))
    ]
    layout = replace(layout, label_column=next(iter(named or varied), None))
    above = outline[layout.top - 1] if layout.top else outline.commented_header
    for count in (layout.width + abs(layout.shift), layout.width):
        headings = above[-count:]
        if len(headings) == count and all(headings) and len(above) <= count + layout.left:
            return replace(layout, header=layout.top - 1 if layout.top else None, column_labels=tuple(headings))
    return layout
