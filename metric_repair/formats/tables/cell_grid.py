"""Rows of cells that remember their own text, so that some cells can be replaced and all else stays as it was."""

import csv
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby, islice

import numpy as np

from metric_repair.core.errors import InputError
from metric_repair.core.types import Floats, Indices
from metric_repair.formats.labels import is_formula
from metric_repair.formats.text.numerals import NumberStyle

SPACES = " "  # As a separator: any run of white space.
GLUE = "\ufdd0"  # Stands for a space inside a cell of such a table. Unicode keeps it free for such use.
_MOST_LINES_IN_A_CELL = 100
_QUOTED = r'"(?:[^"]|"")*+"'


@dataclass(frozen=True)
class CellGrid:
    """One record for each line of a file. Where a quoted cell spans lines, the later lines are empty records."""

    records: Sequence[str]
    separator: str = SPACES
    sheet: str | None = None
    columns: tuple[int, ...] | None = None  # Those of the file that are shown, if not all.

    def cells(self, row: int) -> list[str]:
        cells = split(self.records[row], self.separator)
        if self.columns is None:
            return cells
        return [cells[c] if c < len(cells) else "" for c in self.columns if c < len(cells) or c > self.columns[-1]]

    def in_file(self, columns: Indices) -> Indices:
        return columns if self.columns is None else np.array(self.columns)[columns]

    def cell(self, row: int, column: int) -> str:
        """One cell, without the cost of splitting a long row. Empty if the row is too short."""
        if self.columns is not None:
            if column >= len(self.columns):
                return ""
            column = self.columns[column]
        found = next(islice(_matches(self.records[row].rstrip("\r\n"), self.separator), column, None), None)
        return _unquoted(found[1]) if found else ""

    def place(self, row: int, column: int | None = None) -> str:
        column = column if self.columns is None or column is None else self.columns[column]
        if self.sheet is None:
            return f"Line {row + 1}" + ("" if column is None else f", column {column + 1}")
        from openpyxl.utils import get_column_letter

        where = f"row {row + 1}" if column is None else f"cell {get_column_letter(column + 1)}{row + 1}"
        return f"Sheet {self.sheet!r}, {where}"

    def replaced(self, rows: Indices, columns: Indices, values: Floats, style: NumberStyle) -> list[str]:
        """The records with new values in the given cells. NaN empties a cell."""
        records = list(self.records)
        for row, group in groupby(np.argsort(rows, kind="stable"), key=rows.__getitem__):
            pieces = _pieces(records[row], self.separator)
            for position in group:
                index = 2 * columns[position] + 1
                pieces[index] = self._spelled(float(values[position]), pieces[index], style)
            records[row] = "".join(pieces)
        return records

    def _spelled(self, value: float, old: str, style: NumberStyle) -> str:
        gap = "NA" if self.separator == SPACES else ""
        text = gap if math.isnan(value) else style.write(value, _unquoted(old))
        if old.lstrip().startswith('"') or (self.separator in text and GLUE not in old):
            text = f'"{text}"'
        return old.replace(old.strip(), text, 1) if old.strip() else text


def split(record: str, separator: str) -> list[str]:
    record = record.rstrip("\r\n")
    if '"' not in record and (separator != SPACES or GLUE not in record):
        return record.split() if separator == SPACES else record.split(separator)
    if separator != SPACES:
        try:
            return next(csv.reader([record], delimiter=separator, skipinitialspace=True, strict=True))
        except csv.Error:
            pass  # Stray quotes are taken as text below.
    return [_unquoted(found[1]) for found in _matches(record, separator)]


def join_quoted_lines(lines: list[str]) -> list[str]:
    """Move the rest of a quoted cell that spans lines up to the line on which it starts."""
    records = list(lines)
    for row, line in enumerate(records):
        if '"' not in line or not _ends_inside_quotes(line):
            continue
        last = row
        while '"' not in lines[last] or _ends_inside_quotes(records[row]):
            last += 1
            if last == len(records) or last > row + _MOST_LINES_IN_A_CELL:
                raise InputError(f"Line {row + 1}: a quotation mark is never closed. The file may be cut off.")
            records[row] += records[last]
            records[last] = ""
    return records


def guard_formulas(record: str, separator: str) -> str:
    """Put an apostrophe before each cell that a spreadsheet would compute."""
    if separator == SPACES or not any(sign in record for sign in "=@+-"):
        return record
    if not re.search(rf'(?:^|[{re.escape(separator)}"]) *[=@+-]', record):
        return record
    pieces = _pieces(record, separator)
    for index in range(1, len(pieces), 2):
        text = _unquoted(pieces[index]).strip()
        if is_formula(text) and not text.startswith("'"):
            pieces[index] = pieces[index].replace(text[0], f"'{text[0]}", 1)
    return "".join(pieces)


def _ends_inside_quotes(record: str) -> bool:
    if record.count('"') % 2 == 0 or record.startswith(("# ", "% ")):
        return False
    return (
        re.search(r'(?:^|[,;\t|]) *"(?:[^"]|"")*+$', re.sub(rf"(?:^|(?<=[,;\t| ])){_QUOTED}", "x", record)) is not None
    )


@cache
def _cell_pattern(separator: str) -> re.Pattern[str]:
    if separator == SPACES:
        return re.compile(rf"({_QUOTED}(?!\S)|\S+)")
    mark = re.escape(separator)
    return re.compile(rf"(?:^|(?<={mark}))( *{_QUOTED} *(?={mark}|$)|[^{mark}]*)")


def _matches(record: str, separator: str) -> Iterator[re.Match[str]]:
    return _cell_pattern(separator).finditer(record)


def _pieces(record: str, separator: str) -> list[str]:
    """The record cut up so that the cells are at the odd positions."""
    content = record.rstrip("\r\n")
    pieces = _cell_pattern(separator).split(content)
    pieces[-1] += record[len(content) :]
    return pieces


def _unquoted(cell: str) -> str:
    text = cell.strip()
    return text[1:-1].replace('""', '"') if len(text) > 1 and text[0] == text[-1] == '"' else cell.replace(GLUE, " ")
