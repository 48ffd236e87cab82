"""Excel workbooks. Each sheet is read as a table."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta
from functools import cache, partial
from typing import Any

from metric_repair.core.errors import InputError, MetricRepairError
from metric_repair.core.graph import Graph
from metric_repair.core.types import Floats, Indices
from metric_repair.formats import limits
from metric_repair.formats.filetypes.delimited import csv_cell, graph_rows, read_table
from metric_repair.formats.labels import check_xml_labels, guarded
from metric_repair.formats.listing import Listing
from metric_repair.formats.options import ChoiceNeeded, Options, find_name, pick_weight, weight_notes
from metric_repair.formats.sheets.cells import Address, Content, with_cells
from metric_repair.formats.tables.cell_grid import CellGrid
from metric_repair.formats.tables.outline import Outline, cell_at, trimmed
from metric_repair.formats.text.decoding import FileContent
from metric_repair.formats.text.numerals import NumberStyle, has_unit, spell

_MOST_ROWS = 1_048_576  # Excel's own limit.
_UNCOMPUTED = re.compile(rb"(?:</f>|<f [^<>]*/>)(?:</c>|<v ?/>|<v></v>)")
_BAD_CELL = re.compile(r"^Sheet .*, cell \w+: expected (?:a number|an amount)")
_DAY = 86_400  # Excel counts time in days.


@dataclass(frozen=True)
class _Sheet:
    grid: CellGrid
    times: set[Address]  # The cells that are formatted as times. The grid spells them like a clock.

    @property
    def size(self) -> int:
        return sum(map(len, self.grid.records))


def recognise(source: FileContent) -> bool:
    return source.data.startswith(b"PK\x03\x04")


def read(source: FileContent, options: Options) -> Listing:
    """``weight`` names a sheet, a column, or both as in "Sheet1!km"."""
    tables = _tables(source.data)
    names = list(tables)
    asked = options.weight or ""
    sheet, _, column = (asked, "", "") if find_name(names, asked) is not None else asked.rpartition("!")
    if sheet:
        names = [names[pick_weight(names, sheet, "sheet")]]
    outcomes = {name: _attempt(source, tables[name], replace(options, weight=column or None)) for name in names}
    usable = [name for name in names if isinstance(outcomes[name], Listing | ChoiceNeeded)]
    usable = usable or [max(names, key=lambda name: tables[name].size)]
    for name in names:  # A small sheet must not stand in for a larger table that has a bad cell.
        if tables[name].size > max(tables[other].size for other in usable) and _BAD_CELL.search(str(outcomes[name])):
            raise ChoiceNeeded(f"{outcomes[name]} Mend that cell, or read another sheet.", "weight", usable)
    picked = pick_weight(usable, None, "sheet")
    name, outcome = usable[picked], outcomes[usable[picked]]
    if isinstance(outcome, ChoiceNeeded) and outcome.option == "weight" and len(tables) > 1:
        raise ChoiceNeeded(outcome.reason, "weight", [f"{name}!{choice}" for choice in outcome.choices])
    if isinstance(outcome, InputError):
        raise outcome
    outcome.shape = f"sheet {name!r}, {outcome.shape}"
    outcome.notes += weight_notes(usable, picked, None, "sheet")
    outcome.notes += [f"Skipped the sheet {other!r}. {outcomes[other]}" for other in names if other not in usable]
    return outcome


def cell_grids(data: bytes) -> list[CellGrid]:
    """Of the sheets that are not empty."""
    return [sheet.grid for sheet in _tables(data).values()]


def _attempt(source: FileContent, sheet: _Sheet, options: Options) -> Listing | InputError:
    try:
        return read_table(
            Outline(sheet.grid, partial(_rewrite, source.data, sheet), partial(_add_rows, source.data, sheet)), options
        )
    except InputError as error:
        return error


@contextmanager
def _guarded() -> Iterator[None]:
    """openpyxl warns of features that do not matter here, and fails in many ways on a damaged file."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            yield
        except (MetricRepairError, MemoryError):
            raise
        except Exception as error:
            raise InputError(f"The workbook is damaged or cut off ({type(error).__name__}).") from None


def _tables(data: bytes) -> dict[str, _Sheet]:
    from openpyxl import load_workbook

    with _guarded():
        uncomputed = _inspect(data)
        # A formula that has no stored value is shown as its text, so that it cannot pass for an empty cell.
        books = [
            load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)[: 1 + uncomputed]
        ]
        tables = {sheet.title: _table([book[sheet.title] for book in books]) for sheet in books[0].worksheets}
    if not (tables := {name: table for name, table in tables.items() if any(table.grid.records)}):
        raise InputError("The workbook is empty.")
    return tables


def _inspect(data: bytes) -> bool:
    """Refuse what is too large or no workbook, and tell whether some formula was never computed."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(part.file_size for part in archive.infolist())
        limits.check_bytes(size, "The unpacked workbook", limits.MOST_UNPACKED_BYTES)
        if not any(name.startswith("xl/") for name in archive.namelist()):
            raise InputError("This zip archive is no xlsx workbook. Unpack it, or save the table as xlsx or CSV.")
        for name in archive.namelist():
            with archive.open(name) as part:
                tail = b""
                while "worksheets/" in name and (chunk := part.read(1 << 22)):
                    if _UNCOMPUTED.search(tail + chunk):
                        return True
                    tail = chunk[-200:]
    return False


def _table(views: list[Any]) -> _Sheet:
    """The rows of a sheet as tab-separated records."""
    records, widths, total, times = list[str](), [], 0, set()
    for view in views:
        view.reset_dimensions()  # Some programs state them wrongly.
    for rows in zip(*(view.iter_rows(values_only=True) for view in views), strict=False):
        values = rows[0] if len(rows) == 1 else [b if a is None else a for a, b in zip(*rows, strict=False)]
        cells = list(map(_cell_text, values))
        if not {time, timedelta, datetime}.isdisjoint(map(type, values)):
            for column, value in enumerate(values):
                if (clock := _clock(value, views[0].parent.epoch)) is not None:
                    cells[column] = clock
                    times.add((len(records) + 1, column + 1))
        cells = trimmed(cells)
        records.append("\t".join(cells))
        widths.append(len(cells))
        total += len(values)
        _check_cells(len(records), total)
    width = max(widths, default=0)
    _check_cells(len(records), width * sum(map(bool, widths)))
    padded = [record + "\t" * (width - own) if own else "" for record, own in zip(records, widths, strict=True)]
    return _Sheet(CellGrid(padded, "\t", views[0].title), times)


def _cell_text(value: Any) -> str:
    if isinstance(value, float):
        return spell(value)
    text = "" if value is None else str(value)
    return csv_cell(guarded(text) if text.startswith("'") else text)  # A workbook's apostrophe is part of the label.


def _clock(value: Any, epoch: datetime) -> str | None:
    """A duration as H:MM:SS. From 24 hours on, a cell formatted as h:mm arrives as a date just after the epoch."""
    from openpyxl.utils.datetime import to_excel

    if not isinstance(value, time | timedelta) and not (isinstance(value, datetime) and (value - epoch).days < 366):
        return None
    milliseconds = round(to_excel(value, epoch) * _DAY * 1000)
    minutes, rest = divmod(abs(milliseconds), 60_000)
    seconds = f"{rest / 1000:06.3f}".rstrip("0").rstrip(".")
    return f"{'-' * (milliseconds < 0)}{minutes // 60}:{minutes % 60:02}:{seconds}"


def _check_cells(rows: int, cells: int) -> None:
    if rows > _MOST_ROWS or cells > 3 * limits.MOST_EDGES:
        raise InputError(f"A sheet spans more than {_MOST_ROWS:,} rows or {3 * limits.MOST_EDGES:,} cells.")


def _rewrite(data: bytes, sheet: _Sheet, rows: Indices, columns: Indices, values: Floats, style: NumberStyle) -> bytes:
    contents: dict[Address, Content] = {}
    formats: dict[Address, Address] = {}
    cells_of, a_time = cache(sheet.grid.cells), None
    for row, column, value in zip(rows.tolist(), columns.tolist(), values.tolist(), strict=True):
        address, old = (row + 1, column + 1), cell_at(cells_of(row), column) if style.units else ""
        joins_times = bool(sheet.times and style.units) and address not in sheet.times and not has_unit(old)
        contents[address] = _content(value, style, joins_times or address in sheet.times, old)
        if joins_times:
            formats[address] = a_time = a_time or max(sheet.times)
    with _guarded():
        return with_cells(data, sheet.grid.sheet or "", contents, formats) if contents else data


def _add_rows(
    data: bytes, sheet: _Sheet, after: int, rows: Iterable[list[str | float]], style: NumberStyle
) -> bytes | None:
    """Only where nothing stands below, as moving cells would break the formulas that name them."""
    if any(sheet.grid.records[after + 1 :]):
        return None
    contents: dict[Address, Content] = {}
    for row, cells in enumerate(rows, after + 2):
        for column, cell in enumerate(cells, 1):
            if isinstance(cell, float):
                contents[row, column] = _content(cell, style, (after + 1, column) in sheet.times)
            elif cell:
                contents[row, column] = float(cell) if re.fullmatch(r"0|[1-9][0-9]{0,14}", cell) else cell
    with _guarded():
        return with_cells(
            data, sheet.grid.sheet or "", contents, {address: (after + 1, address[1]) for address in contents}
        )


def _content(value: float, style: NumberStyle, is_time: bool, like: str = "") -> Content:
    if math.isnan(value) or style.units is None:
        return None if math.isnan(value) else value
    return value * float(style.units.unit.size) / _DAY if is_time else style.write(value, like)


def _put(cell: Any, value: Any) -> Any:
    """Text never becomes a formula, and a number keeps all 17 digits where openpyxl would write 16."""
    if isinstance(value, float):
        cell.value = None if math.isnan(value) else spell(value)
        cell.data_type = "n"
    else:
        cell.value = value
        cell.data_type = "s" if isinstance(value, str) else cell.data_type
    return cell


def write(graph: Graph) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    check_xml_labels(graph)
    if not graph.is_complete and graph.edge_count + graph.vertex_count >= _MOST_ROWS:
        raise InputError(f"A sheet has {_MOST_ROWS:,} rows, too few for this graph. Choose another format.")
    rows = list(graph_rows(graph))
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Distances")
    for row in rows:
        sheet.append([_put(WriteOnlyCell(sheet), value) for value in row])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
