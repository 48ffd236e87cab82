"""Which character separates the cells of a text table."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from metric_repair.formats.tables.cell_grid import GLUE, SPACES, split
from metric_repair.formats.text.numerals import has_unit, is_amount, is_mark, is_number, is_text
from metric_repair.formats.text.units import is_duration_in_parts

SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACES: "spaces"}
_AMOUNTS = re.compile(r"(?<!\S)\d[\d.,]* [^\W\d_]+(?: \d[\d.,]* [^\W\d_]+)*(?!\S)")


def find_separator(records: Sequence[str]) -> str:
    """The separator that sets the most numbers free, in a sample of the lines."""
    if records and (declared := re.fullmatch(r'"?sep=([\t;,|])"?\s*', records[0], re.I)):
        return declared[1]
    sample = records if len(records) <= 80 else [*records[:40], *records[-40:]]
    lines = [line[:4000].rstrip("\r\n") for line in sample if re.search(r"\d", line) and line[:2] not in ("# ", "% ")]
    used = [mark for mark in SEPARATOR_NAMES if mark == SPACES or any(mark in line for line in lines)]
    counts = Counter({mark: sum(_free_numbers(line, mark) for line in lines) for mark in used})
    best = max("\t;,|", key=counts.__getitem__)
    if counts[best] == 0 and counts[SPACES] == 0:
        return max((SPACES, *"\t;,|"), key=lambda mark: sum(line.count(mark) for line in sample) * (mark != SPACES))
    if counts[best] == 0 or (counts[SPACES] >= counts[best] and _is_accidental(best, lines)):
        return SPACES
    return best


def glue_spaced_cells(records: list[str]) -> list[str]:
    """In a table that is laid out with spaces, keep amounts such as 20 km and labels such as New York together."""
    return _glue_names(_glue_amounts(records))


def _glue_amounts(records: list[str]) -> list[str]:
    """Only if all rows have them, as the vertices of an edge list may be called 2 and s."""

    def glue(run: re.Match[str]) -> str:
        terms = re.findall(r"\S+ \S+", run[0])
        if not all(map(has_unit, terms)):
            return run[0]
        cells = terms[:1]
        for term in terms[1:]:
            cells[-1:] = [f"{cells[-1]} {term}"] if is_duration_in_parts(f"{cells[-1]} {term}") else [cells[-1], term]
        return " ".join(cell.replace(" ", GLUE) for cell in cells)

    sample = [record for record in records[-20:] if re.search(r"\d", record)][-8:]
    if len(sample) < 2 or not all(GLUE in _AMOUNTS.sub(glue, record) for record in sample[len(sample) // 4 :]):
        return records
    is_edge = [len(record.split()) == 3 and is_number(record.split()[-1]) for record in sample]
    return records if any(is_edge) else [_AMOUNTS.sub(glue, record) for record in records]


def _glue_names(records: list[str]) -> list[str]:
    """In a matrix, the words before a row's numbers are one label."""
    filled = [record for record in records[-10_000:] if record.strip()]
    if not filled or len(filled) > len(filled[-1].split()) + 6 or sum(map(_is_value, filled[-1].split()[:50])) < 3:
        return records
    names = [" ".join(takewhile(_is_word, record.split(None, 8)[:8])) for record in records]
    rows = [row for row, name in enumerate(names) if name and _is_value(records[row].split()[-1])]
    if len({names[row].count(" ") for row in rows}) < 2 or any('"' in names[row] for row in rows):
        return records
    spaced = sorted({names[row] for row in rows if " " in names[row]}, key=len, reverse=True)
    pattern = re.compile(rf"(?<!\S)(?:{'|'.join(map(re.escape, spaced))})(?!\S)")
    return [
        record if record.startswith("#") else pattern.sub(lambda name: name[0].replace(" ", GLUE), record)
        for record in records
    ]


def _is_value(word: str) -> bool:
    return is_amount(word.replace(GLUE, " "))


def _is_word(cell: str) -> bool:
    return is_text(cell) and not is_mark(cell) and not _is_value(cell)


def _free_numbers(line: str, mark: str) -> int:
    cells = split(line, mark)
    if mark == "|" and not is_amount(cells[-1]) and cells[-1].strip():  # As in the name gi|1234|ref.
        return 0
    # A number with a decimal comma weighs as much as the two that a comma would split it into.
    return sum(1 + ("," in cell and mark != ",") for cell in cells if is_amount(cell))


def _is_accidental(mark: str, lines: list[str]) -> bool:
    """Whether the mark is only a decimal comma, or a tab among spaces."""
    words = [split(line, SPACES) for line in lines]
    if mark != "\t":
        spaced = [row for row in words if len(row) > 1 and all(is_number(word) for word in row if mark in word)]
        return len(spaced) > len(lines) / 2
    rows = [split(line, mark) for line in lines]
    if any(_is_run_of_numbers(cell) for row in rows for cell in row):
        return True
    if max(map(len, rows)) < 3 <= max(map(len, words)):
        return True
    padded = any("\t\t" in line.strip() for line in lines) and len({len(row) for row in rows[1:]}) > 1
    return padded and len({len(row) for row in words[1:]}) == 1


def _is_run_of_numbers(cell: str) -> bool:
    parts = cell.split()
    return len(parts) > 1 and not is_number(cell) and all(map(is_number, parts))
