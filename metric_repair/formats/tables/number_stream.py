"""Numbers that are separated by white space and may run on over lines, as in TSPLIB and PHYLIP."""

import numpy as np

from metric_repair.core.errors import InputError
from metric_repair.core.types import Floats, Indices, Mask
from metric_repair.formats.listing import Listing
from metric_repair.formats.tables.cell_grid import CellGrid
from metric_repair.formats.text.decoding import FileContent
from metric_repair.formats.text.numerals import NumberStyle


class NumberStream:
    """Collects numbers line by line, and remembers where each one stands."""

    def __init__(self, source: FileContent, lines: list[str] | None = None) -> None:
        self._source = source
        self._table = CellGrid(source.lines if lines is None else lines)
        self._style = NumberStyle()
        self._parts: list[Floats] = []
        self._lines: list[tuple[int, int, int]] = []  # Row, first column, and how many numbers came before.
        self.count = 0

    def add(self, row: int, cells: list[str], first_column: int = 0) -> None:
        if "," in "".join(cells):  # Some programs follow the locale.
            self._style = NumberStyle(",")
        self._parts.append(self._style.read(cells, lambda column: self._table.place(row, first_column + column)))
        self._lines.append((row, first_column, self.count))
        self.count += len(cells)

    def expect(self, size: int, what: str) -> None:
        if self.count > size:
            raise InputError(f"{self.place(size)}: {what} takes {size:,} numbers, but there are {self.count:,}.")
        if self.count < size:
            place = self.place(self.count - 1) if self.count else f"Line {len(self._source.lines)}"
            raise InputError(f"{place}: {what} takes {size:,} numbers, but ends after {self.count:,}. Is it cut off?")

    def take_values(self) -> Floats:
        parts, self._parts = self._parts, []
        return np.concatenate([np.empty(0), *parts])

    def place(self, index: int) -> str:
        rows, columns = self._locate(np.array([index]))
        return self._table.place(int(rows[0]), int(columns[0]))

    def rewrite(self, indices: Indices, values: Floats) -> bytes:
        return self._source.encode(self._table.replaced(*self._locate(indices), values, self._style))

    def _locate(self, indices: Indices) -> tuple[Indices, Indices]:
        rows, columns, starts = np.array(self._lines, np.int64).reshape(-1, 3).T
        line = np.searchsorted(starts, indices, side="right") - 1
        return rows[line], columns[line] + indices - starts[line]


def triangle_mask(count: int, part: str, diagonal: bool) -> Mask:
    """The cells of the "full" matrix, or of its "lower" or "upper" triangle."""
    if part == "full":
        return np.ones((count, count), np.bool_)
    lower = np.tri(count, k=0 if diagonal else -1, dtype=np.bool_)
    return lower if part == "lower" else np.ascontiguousarray(lower.T)


def stream_listing(stream: NumberStream, labels: list[str], cells: Mask, shape: str) -> Listing:
    """The matrix whose marked ``cells`` the stream fills, row by row."""
    values = np.full(cells.shape, np.nan)
    values[cells] = stream.take_values()

    def indices(entries: Indices) -> Indices:
        return np.searchsorted(np.flatnonzero(cells), entries)

    return Listing(
        labels=labels,
        values=values,
        shape=shape,
        place=lambda entry: stream.place(int(indices(np.array([entry]))[0])),
        rewrite=lambda entries, new: stream.rewrite(indices(entries), new),
        two_way=not cells.all(),
    )
