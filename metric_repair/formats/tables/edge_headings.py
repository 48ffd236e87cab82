"""Where the edges of a table start, and which row holds their headings."""

from collections import Counter

from metric_repair.formats.options import names_a_weight
from metric_repair.formats.tables.edge_ends import named_ends
from metric_repair.formats.tables.outline import MOST_TITLE_ROWS, Outline, cell_at
from metric_repair.formats.text.numerals import is_count, is_gap, is_number, is_text


def has_edge_header(outline: Outline) -> bool:
    """Whether some row near the top names two ends, or a weight."""
    top = first_edge(outline)
    header = outline[top - 1] if top else []
    return (
        len(header) > 2
        and sum(map(is_number, header)) < len(header) / 2
        and (named_ends(header, set()) is not None or any(map(names_a_weight, header[2:])))
    )


def names_columns(header: list[str]) -> bool:
    return named_ends(header, set()) is not None or any(map(names_a_weight, header))


def first_edge(outline: Outline) -> int:
    """The first row that has numbers where most rows have them."""
    rows = [outline[position] for position in range(min(2 * MOST_TITLE_ROWS, len(outline)))]
    patterns = [frozenset(c for c, cell in enumerate(row[:50]) if is_number(cell)) for row in rows]
    counts = Counter(pattern for pattern, row in zip(patterns[::-1], rows[::-1], strict=True) if pattern and row[2:])
    if not counts:
        return int(len(rows[0]) > 2 and names_columns(rows[0]))
    usual = counts.most_common(1)[0][0]
    width = min(len(row) for pattern, row in zip(patterns, rows, strict=True) if pattern == usual and row[2:])
    top = next(p for p, row in enumerate(rows) if row[2:] and (usual <= patterns[p] or max(usual) in patterns[p]))
    if len(rows[top]) != width and top + 1 < len(rows) and not any(map(is_number, rows[top + 1])):
        top = next((p for p in range(top + 2, len(rows)) if patterns[p] == usual), top)  # That was a title.
    if _heads_with_numbers(rows[top], rows[top + 1 :]) or (not top and _states_sizes(rows, len(outline) - 1)):
        return top + 1
    headings = next((p for p in range(top) if len(rows[p]) >= max(3, width) and named_ends(rows[p], set())), None)
    if headings is not None and headings + 1 < top and not any(map(names_a_weight, rows[top - 1])):
        return headings + 1  # The first edges have bad weights, which the reader will point out.
    while top > 0 and len(rows[top - 1]) >= 2 and _lacks_weight(rows[top - 1], rows[top:], max(usual)):
        top -= 1
    return top


def _heads_with_numbers(row: list[str], rest: list[list[str]]) -> bool:
    """Headings such as from,to,2020, or those that pandas makes up: 0,1,2 and level_0,level_1,0."""
    if row[-3:] in (["", "", "0"], ["level_0", "level_1", "0"]):
        return True
    if [cell.lower() for cell in row[:2]] in (["from", "to"], ["source", "target"], ["origin", "destination"]):
        return not any(cell in other for cell in row[:2] for other in rest)
    return row == [str(column) for column in range(len(row))] and any(is_text(other[0]) for other in rest if other)


def _states_sizes(rows: list[list[str]], edges: int) -> bool:
    """A first row that counts vertices and edges: "n n m" as in Matrix Market, or "n m p" as in the OR-Library."""
    if edges < 3 or not all(len(row) == 3 and is_count(row[0]) and is_count(row[1]) for row in rows):
        return False
    vertices, second = map(int, rows[0][:2])
    counts = rows[0][2] == str(edges) if vertices == second else vertices + 1 < second == edges
    return counts and all(int(end) <= vertices for row in rows[1:] for end in row[:2])


def _lacks_weight(row: list[str], edges: list[list[str]], weight: int) -> bool:
    if len(row) > weight:
        return row[weight] != "" and is_gap(row[weight])
    labels = {cell for edge in edges for cell in edge[:2]}
    return any(is_text(cell) and cell in labels for cell in row)


def headings_above(outline: Outline, top: int, width: int) -> list[str]:
    header = outline[top - 1] if top else outline.commented_header
    if top == 1 and _states_sizes([header], len(outline) - 1):
        return []
    if header[:1] == ["#"] and len(header) > width:
        header = header[1:]
    if not top and (len(header) != width or not names_columns(header)):
        return []
    if len(header) == width - 1 > 2 and is_count(cell_at(outline[top], 0)):
        return ["", *header]  # R writes no heading above its row names.
    if len(header) > width and not named_ends(header, set()) and not any(map(names_a_weight, header[2:width])):
        return []  # A title.
    return header if len(header) >= max(3, width - 1) else []
