"""Where the edges of a table start, and which columns hold their ends and their weight."""

import re
from collections import Counter
from dataclasses import dataclass

from metric_repair.core.errors import InputError
from metric_repair.formats.options import (
    ChoiceNeeded,
    find_name,
    is_plainly_a_weight,
    names_a_weight,
    pick_weight,
    weight_notes,
    words,
)
from metric_repair.formats.tables.cell_grid import GLUE
from metric_repair.formats.tables.edge_ends import find_ends, is_serial, looks_like_points, mostly_text, named_ends
from metric_repair.formats.tables.outline import MOST_TITLE_ROWS, Outline, cell_at
from metric_repair.formats.text.numerals import has_unit, is_count, is_gap, is_number, is_text, quoted

_MOST_COLUMNS = 200
_ARROWS = {"-", "--", "->", "<->", "=", "to"}
# Such as "20 leagues", "ca. 20" or "20-25", but no date.
_MEASURED = re.compile(r"(?!\d+[-/.]\d+[-/.]\d+)(?:[^\w\s]{1,2}|ca\.?|approx\.?|about)?\s*\d.*")
_ROW_NUMBERS = {"", "id", "index", "key", "no", "edge", "edge id", "unnamed 0"}


@dataclass(frozen=True)
class EdgeColumns:
    top: int  # The position of the first edge.
    width: int
    first: int
    second: int
    weight: int
    named: bool  # Whether headings say which columns are the ends.
    heading: str  # Of the weights.
    units: int | None  # A column that gives each weight its own unit.
    notes: list[str]


def has_edge_header(outline: Outline) -> bool:
    """Whether some row near the top names two ends, or a weight."""
    top = _first_edge(outline)
    header = outline[top - 1] if top else []
    return (
        len(header) > 2
        and sum(map(is_number, header)) < len(header) / 2
        and (named_ends(header, set()) is not None or any(map(names_a_weight, header[2:])))
    )


def find_columns(outline: Outline, asked: str | None, insist: bool) -> EdgeColumns:
    """``insist`` takes the table for an edge list whatever it looks like."""
    top = _first_edge(outline)
    if top == len(outline):
        raise InputError(f"{outline.table.place(outline.rows[-1])}: there are headings, but no edges under them.")
    rows = [outline[position] for position in outline.sample(top, 200)]
    width = Counter(map(len, rows)).most_common(1)[0][0]
    header = _header(outline, top, width)
    width = max(width, len(header))
    if not 3 <= width <= _MOST_COLUMNS:
        raise InputError(
            f"{outline.table.place(outline.rows[top])}: expected two labels and a weight, or a row of a matrix, "
            f"found {quoted(outline.table.records[outline.rows[top]].replace(GLUE, ' '))}."
        )
    columns = [[cell_at(row, column) for row in rows] for column in range(width)]
    names = [cell_at(header, column) or str(column + 1) for column in range(width)]
    names = [name if names.count(name) == 1 else str(column + 1) for column, name in enumerate(names)]
    chosen = _asked_column(names, asked)
    spare = _spare_columns(columns, header) | ({chosen} if chosen is not None else set())
    ends = (0, 1) if _is_mash(columns, header) else find_ends(columns, header, spare)
    named = named_ends(header, spare)
    first, second = (set(columns[end]) for end in ends)
    if top and not _names_columns(header) and any(cell_at(header, end) in (first | second) - {""} for end in ends):
        top, header = top - 1, []  # Not headings, but an edge whose weight is missing or mistyped.
    notes = outline.title_notes(top - bool(header))
    if not (named or insist or _is_mash(columns, header)):
        _refuse_matrix(outline, top, columns)
        _refuse_other_tables(outline, top, looks_like_points(columns, header, ends))
    passed_over = named != ends if named else width > 3 and not spare.issuperset(range(ends[0]))
    if passed_over:
        notes.append(f"Took the columns {names[ends[0]]!r} and {names[ends[1]]!r} for the ends.")
    if chosen is None:
        candidates = _weight_candidates(columns, header, ends, spare, _columns_with_units(outline, top, width))
        candidate_names = [names[column] for column in candidates]
        picked = pick_weight(candidate_names, asked, "column")
        chosen = candidates[picked]
        notes += weight_notes(candidate_names, picked, asked, "column")
        for column in sorted(spare - {chosen}):
            if is_plainly_a_weight(cell_at(header, column)):
                notes.append(f"The column {names[column]!r} is empty, so the weights come from {names[chosen]!r}.")
    units = _unit_column(columns, header, chosen, ends)
    return EdgeColumns(top, width, *ends, chosen, named is not None, cell_at(header, chosen), units, notes)


def _unit_column(columns: list[list[str]], header: list[str], weight: int, ends: tuple[int, int]) -> int | None:
    """One that holds nothing but names of units, and stands after the weights or is headed "unit"."""
    for column in (weight + 1, *(c for c, name in enumerate(header) if words(name) in (["unit"], ["units"]))):
        if column < len(columns) and column not in ends and all(has_unit(f"1 {cell}") for cell in columns[column]):
            return column
    return None


def _is_mash(columns: list[list[str]], header: list[str]) -> bool:
    """Reference, query, distance, p-value, shared hashes."""
    return not header and len(columns) == 5 and re.fullmatch(r"\d+/\d+", columns[4][0]) is not None


def _refuse_matrix(outline: Outline, top: int, columns: list[list[str]]) -> None:
    """Headings that come again down a column are labels, even if no layout of a matrix fits."""
    for position in range(max(0, top - 2), top):
        names = {cell for cell in outline[position] if is_text(cell)}
        if any(len(names.intersection(cells)) >= max(3, len(names) / 2) for cells in columns):
            raise InputError(
                f"{outline.table.place(outline.rows[position])}: these headings are also the labels of the rows, but "
                "the numbers form no square or triangle. Keep only the labels and the distances in the table."
            )


def _refuse_other_tables(outline: Outline, top: int, points: bool) -> None:
    if points:
        reason = (
            f"{outline.table.place(outline.rows[top])}: this is not a square matrix, and it looks more like "
            "coordinates or measurements than like edges."
        )
        raise ChoiceNeeded(reason, "format", ("edgelist", "condensed"))
    if all(
        re.fullmatch(r"[(\[][^)\]]*", outline[position][0]) for position in outline.sample(top) if outline[position]
    ):
        raise InputError(
            f"{outline.table.place(outline.rows[top])}: a bracket opens in the first cell and does not close there. "
            "Remove the brackets, or put each label in double quotes."
        )


def _spare_columns(columns: list[list[str]], header: list[str]) -> set[int]:
    """Those that are empty, or hold only an arrow or the number of the row."""
    spare = {column for column, cells in enumerate(columns) if not any(cells)}
    if len(columns) > 3:
        spare |= {column for column, cells in enumerate(columns) if set(cells) <= _ARROWS}
        for column in range(len(columns) if header else 0):
            name = " ".join(words(cell_at(header, column)))
            is_end = name in ("id", "index") and names_a_weight(cell_at(header, column + 2))  # index,variable,value
            if name in _ROW_NUMBERS and not is_end:
                spare.add(column)
    return spare - set(named_ends(header, set()) or ())


def _names_columns(header: list[str]) -> bool:
    return named_ends(header, set()) is not None or any(map(names_a_weight, header))


def _first_edge(outline: Outline) -> int:
    """The first row that has numbers where most rows have them."""
    rows = [outline[position] for position in range(min(2 * MOST_TITLE_ROWS, len(outline)))]
    patterns = [frozenset(c for c, cell in enumerate(row[:50]) if is_number(cell)) for row in rows]
    counts = Counter(pattern for pattern, row in zip(patterns[::-1], rows[::-1], strict=True) if pattern and row[2:])
    if not counts:
        return int(len(rows[0]) > 2 and _names_columns(rows[0]))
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


def _header(outline: Outline, top: int, width: int) -> list[str]:
    header = outline[top - 1] if top else outline.commented_header
    if top == 1 and _states_sizes([header], len(outline) - 1):
        return []
    if header[:1] == ["#"] and len(header) > width:
        header = header[1:]
    if not top and (len(header) != width or not _names_columns(header)):
        return []
    if len(header) == width - 1 > 2 and is_count(cell_at(outline[top], 0)):
        return ["", *header]  # R writes no heading above its row names.
    if len(header) > width and not named_ends(header, set()) and not any(map(names_a_weight, header[2:width])):
        return []  # A title.
    return header if len(header) >= max(3, width - 1) else []


def _asked_column(names: list[str], asked: str | None) -> int | None:
    if asked is None:
        return None
    found = find_name(names, asked)
    return int(asked) - 1 if found is None and is_count(asked) and 1 <= int(asked) <= len(names) else found


def _columns_with_units(outline: Outline, top: int, width: int) -> set[int]:
    """Those whose cells are mostly a number with something more, whether or not that is a unit that we know."""
    rows = [outline.table.cells(outline.rows[position]) for position in outline.sample(top)]
    found = set()
    for column in range(width):
        cells = [cell_at(row, column).strip() for row in rows]
        forms = [re.sub(r"\d[\d.,]*", "1", cell) for cell in cells if not is_number(cell) and _MEASURED.fullmatch(cell)]
        if 2 * sum(map(has_unit, cells)) > len(cells) or (2 * len(forms) > len(cells) and len(set(forms)) < 3):
            found.add(column)
    return found


def _weight_candidates(
    columns: list[list[str]], header: list[str], ends: tuple[int, int], spare: set[int], with_units: set[int]
) -> list[int]:
    """A column that may be the weight competes even if it cannot be read, so that it is never passed over."""
    if _is_mash(columns, header):
        return [2]
    others = [column for column in range(len(columns)) if column not in ends]
    if ends == (1, 2) and len(others) > 1 and is_serial(columns[0]) and not names_a_weight(cell_at(header, 0)):
        spare = spare | {0}
    headed = {column for column in others if names_a_weight(cell_at(header, column))}
    plain = {
        c for c in others if c not in with_units and any(map(is_number, columns[c])) and not mostly_text(columns[c])
    }
    with_digits = {
        c for c in headed if 2 * sum(bool(_MEASURED.fullmatch(cell)) for cell in columns[c]) > len(columns[c])
    }
    named = {column for column in headed if is_plainly_a_weight(header[column])} | with_digits | (headed & with_units)
    if plain & headed:  # As in distance_text, distance_value.
        named = {column for column in named if column in plain or "text" not in words(header[column])}
    unnamed = set() if (plain & headed) - spare else with_units.intersection(others)
    numeric = plain | named | unnamed
    return sorted(numeric - spare or numeric) or [column for column in others if column not in spare][:1] or others[:1]
