"""A first look at a table: which rows hold content, and what the first of them say."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from metric_repair.core.errors import InputError
from metric_repair.core.types import Floats, Indices
from metric_repair.core.wording import counted
from metric_repair.formats.labels import clean_label
from metric_repair.formats.tables.cell_grid import SPACES, CellGrid, split
from metric_repair.formats.text.numerals import NumberStyle, is_number

MOST_TITLE_ROWS = 40
_COMMENT = re.compile(r"\s*+(?:(?:#+|%+|//)(?: |[-=*]{2}|\s*$)|%\d|```|[|: ]*---[-|:+ ]*\s*$)")  # Also Markdown's.

# Gives the whole file again, with new values at these rows and columns.
CellWriter = Callable[[Indices, Indices, Floats, NumberStyle], bytes]


@dataclass
class Outline:
    """``rows`` are the records with content. A *position* counts among those, without blank lines and comments."""

    table: CellGrid
    write_cells: CellWriter
    rows: list[int] = field(init=False)
    notes: list[str] = field(init=False, default_factory=list)
    _cells: dict[int, list[str]] = field(init=False, default_factory=dict)

    def __post_init__(self) -> None:
        blank = f' \t\r\n\xa0"{self.table.separator}'
        self.rows = [
            row for row, record in enumerate(self.table.records) if record.lstrip(blank) and not _COMMENT.match(record)
        ]
        if not self.rows:
            raise InputError("The input is empty.")
        self._drop_footer()

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, position: int) -> list[str]:
        """The trimmed cells of a row, up to the last one that is not empty."""
        if position not in self._cells:
            self._cells[position] = trimmed([clean_label(cell) for cell in self.table.cells(self.rows[position])])
        return self._cells[position]

    def sample(self, top: int, size: int = 12) -> list[int]:
        """The first positions from ``top`` on, and the last two."""
        return sorted({*range(top, min(top + size, len(self))), *range(max(top, len(self) - 2), len(self))})

    @cached_property
    def commented_header(self) -> list[str]:
        """The cells of a comment just above the first row, where NumPy and others put the headings."""
        record = self.table.records[self.rows[0] - 1] if self.rows[0] else ""
        text = record.lstrip("#%/ ") if _COMMENT.match(record) else ""
        return trimmed([cell.strip() for cell in split(text, self.table.separator)])

    def title_notes(self, position: int) -> list[str]:
        return [f"Skipped {counted(position, 'title row')} above the table."] if position > 0 else []

    def _drop_footer(self) -> None:
        """Remarks under a table are set off by a blank row, or read like "Source: ..." or "EOF"."""
        end = len(self)
        for position in range(len(self) - 1, max(1, len(self) - 12), -1):
            cells = [cell for cell in self[position] if cell]
            if self.table.separator == SPACES:
                prose = len(cells) > 1 and sum(map(is_number, cells)) < len(cells) / 3 and len(cells) != len(self[1])
            else:
                prose = not any(map(is_number, cells))
            if re.fullmatch(r"EOF|END OF \w+", " ".join(cells)):
                end = position
                continue
            if not cells or not (prose or cells[0].endswith(":")):
                break
            set_off = self.rows[position] - self.rows[position - 1] > self.rows[position - 1] - self.rows[position - 2]
            if set_off or re.match(r"[^\W\d][\w ]*:(?: |$)|\(\d+ rows", " ".join(cells)):
                end = position
        if end < len(self):
            self.notes.append(f"{self.table.place(self.rows[end])}: skipped the remarks under the table.")
            del self.rows[end:]


def trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1].strip():
        end -= 1
    return cells[:end]


def cell_at(cells: Sequence[str], column: int) -> str:
    return cells[column] if 0 <= column < len(cells) else ""
