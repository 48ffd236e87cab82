"""New values for some cells of a sheet."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from html import escape, unescape

from metric_repair.core.wording import counted, shortened
from metric_repair.formats.losses import Written
from metric_repair.formats.sheets.archive import PREFIX, Archive, attributes_of, empty_tags
from metric_repair.formats.text.numerals import spell

Address = tuple[int, int]  # Row and column, from 1.
Content = float | str | None


def _element(name: str) -> re.Pattern[str]:
    return re.compile(
        rf"<(?P<prefix>{PREFIX}){name}(?P<attributes>\s[^>]*?)?(?:/>|>(?P<inner>.*?)</{PREFIX}{name}\s*>)", re.S
    )


_ROW, _CELL, _FORMULA = map(_element, ("row", "c", "f"))
_LAST_ROW = re.compile(r"""(dimension ref=["']\w+:[A-Z]+)\d+""")
_REFERENCE = re.compile(r"\+?\$?([A-Z]{1,3})\$?(\d+)")
# What must follow <calcPr> in the workbook's part.
_AFTER_CALCULATION = re.compile(
    rf"<({PREFIX})(?:oleSize|customWorkbookViews|pivotCaches|smartTag|webPublish|fileRecoveryPr|extLst)|</({PREFIX})workbook>"
)


def with_cells(data: bytes, title: str, contents: dict[Address, Content], formats: dict[Address, Address]) -> Written:
    """The workbook with new contents on one sheet. A cell in ``formats`` takes the number format of another."""
    archive = Archive(data)
    part = archive.sheets()[title]
    sheet = _Sheet(archive.text(part), contents, formats)
    archive.edit(part, sheet.edited)
    notes = []
    if sheet.lost_formulas:
        archive.remove("calcChain")  # It lists the cells with formulas. Excel makes it anew.
        names = shortened([_name(address) for address in sorted(sheet.lost_formulas)], ", ")
        notes.append(f"Values take the place of the formulas in {counted(len(sheet.lost_formulas), 'cell')}: {names}.")
    texts = {title: sheet.remaining_formulas} | {
        other: [unescape(found["inner"] or "") for found in _FORMULA.finditer(archive.text(name))]
        for other, name in archive.sheets().items()
        if other != title
    }
    mention = title.replace("'", "''")
    if contents and any(text for own, each in texts.items() for text in each if own == title or mention in text):
        archive.edit(archive.book, _recalculating)
        notes.append(
            f"Formulas that use the sheet {title!r} keep their old results until a spreadsheet computes them again. "
            "If the table itself has such formulas, check it once more after that."
        )
    return Written(archive.saved(), *notes)


def _recalculating(book: str) -> str:
    if found := empty_tags("calcPr").search(book):
        tag = re.sub(r"""\sfullCalcOnLoad=["']\w*["']""", "", found[0]).replace(
            "calcPr", 'calcPr fullCalcOnLoad="1"', 1
        )
        return book.replace(found[0], tag, 1)
    return _AFTER_CALCULATION.sub(lambda tag: f'<{tag[1] or tag[2] or ""}calcPr fullCalcOnLoad="1"/>{tag[0]}', book, 1)


def _name(address: Address) -> str:
    from openpyxl.utils import get_column_letter

    return f"{get_column_letter(address[1])}{address[0]}"


def _address(name: str) -> Address:
    from openpyxl.utils import coordinate_to_tuple

    return coordinate_to_tuple(name.replace("$", "").lstrip("+"))


def _rows(text: str) -> Iterator[tuple[int, re.Match[str]]]:
    """A row or a cell that states no number follows the one before it."""
    number = 0
    for row in _ROW.finditer(text):
        number = int(attributes_of(row["attributes"] or "").get("r", number + 1))
        yield number, row


def _cells(row: re.Match[str]) -> Iterator[tuple[int, re.Match[str]]]:
    column = 0
    for cell in _CELL.finditer(row["inner"] or ""):
        name = attributes_of(cell["attributes"] or "").get("r")
        column = _address(name)[1] if name else column + 1
        yield column, cell


@dataclass
class _Formula:
    text: str
    group: str | None  # The cells of a group share a formula, which only the first of them spells out.
    area: str | None  # The cells that an array formula fills.


class _Sheet:
    def __init__(self, text: str, contents: dict[Address, Content], formats: dict[Address, Address]) -> None:
        self._contents, self._formats = contents, formats
        self._formulas = dict(_formulas(text))
        self._styles = _styles(text, set(formats.values()))
        self.lost_formulas = {address for address in self._formulas if self._is_overwritten(address)}
        self._broken_groups = {self._formulas[address].group for address in self.lost_formulas} - {None}
        kept = self._formulas.keys() - self.lost_formulas
        self.remaining_formulas = [self._formulas[address].text for address in kept if not self._is_settled(address)]

    def _is_overwritten(self, address: Address) -> bool:
        if area := self._formulas[address].area:
            (top, left), (bottom, right) = (_address(name) for name in (area.split(":")[0], area.split(":")[-1]))
            return any(top <= row <= bottom and left <= column <= right for row, column in self._contents)
        return address in self._contents and not self._is_settled(address)

    def _is_settled(self, address: Address) -> bool:
        """Whether a formula such as =C2, which mirrors a triangle, gives what its cell is meant to hold."""
        text = self._formulas[address].text
        return bool(_REFERENCE.fullmatch(text)) and self._contents.get(_address(text), ...) == self._contents.get(
            address, ...
        )

    def edited(self, text: str) -> str:
        respelled = {address for address, formula in self._formulas.items() if formula.group in self._broken_groups}
        columns: dict[int, set[int]] = {}
        for number, column in {*self._contents, *self.lost_formulas, *respelled}:
            columns.setdefault(number, set()).add(column)
        pieces, done = list[str](), 0
        for number, row in _rows(text):
            if number in columns:
                pieces += (text[done : row.start()], self._row(number, row, columns.pop(number)))
                done = row.end()
        if columns:  # These rows come after the last one that the sheet has.
            pieces.append(text[done : row.end()])
            done = row.end()
            for number, blank in _rows("".join(f'<{row["prefix"]}row r="{new}"/>' for new in sorted(columns))):
                pieces.append(self._row(number, blank, columns[number]))
            pieces[0] = _LAST_ROW.sub(rf"\g<1>{number}", pieces[0], 1)
        return "".join([*pieces, text[done:]])

    def _row(self, number: int, row: re.Match[str], columns: set[int]) -> str:
        cells, prefix = dict(_cells(row)), row["prefix"]
        attributes = row["attributes"] or ""
        if not columns <= cells.keys():
            attributes = re.sub(r"""\sspans=["'][^"']*["']""", "", attributes)

        def spelled(column: int) -> str:
            old = cells.get(column)
            return old[0] if old and column not in columns else self._cell((number, column), old, prefix)

        rest = _CELL.sub("", row["inner"] or "").strip()
        return f"<{prefix}row{attributes}>{''.join(map(spelled, sorted({*cells, *columns})))}{rest}</{prefix}row>"

    def _cell(self, address: Address, old: re.Match[str] | None, prefix: str) -> str:
        def tag(name: str, inner: str, attributes: str = "") -> str:
            return f"<{prefix}{name}{attributes}>{inner}</{prefix}{name}>"

        attributes = {"r": _name(address)} | (attributes_of(old["attributes"] or "") if old else {})
        inner = (old and old["inner"]) or ""
        formula, value = "".join(found[0] for found in _FORMULA.finditer(inner)), _FORMULA.sub("", inner)
        if address in self.lost_formulas:
            formula = ""
            attributes.pop("cm", None)  # It marks a formula that spills.
        elif formula and self._formulas[address].group in self._broken_groups:
            formula = tag("f", escape(self._formulas[address].text, quote=False))
        if address in self._contents:
            content = self._contents[address]
            attributes = {name: text for name, text in attributes.items() if name not in ("t", "vm")}
            if not isinstance(content, str):
                value = "" if content is None else tag("v", spell(content))
            elif formula:
                attributes["t"], value = "str", tag("v", escape(content))
            else:
                attributes["t"], value = "inlineStr", tag("is", tag("t", escape(content)))
        if style := self._styles.get(self._formats.get(address, (0, 0))):
            attributes["s"] = style
        return tag("c", formula + value, "".join(f' {name}="{escape(text)}"' for name, text in attributes.items()))


def _formulas(text: str) -> Iterator[tuple[Address, _Formula]]:
    from openpyxl.formula.translate import Translator

    firsts: dict[str, Translator] = {}
    for address, cell in _cells_in(text, lambda _, row: _FORMULA.search(row) is not None):
        if found := _FORMULA.search(cell["inner"] or ""):
            attributes, spelled = attributes_of(found["attributes"] or ""), unescape(found["inner"] or "")
            group = attributes.get("si") if attributes.get("t") == "shared" else None
            if group is not None and spelled:
                firsts[group] = Translator(f"={spelled}", _name(address))
            elif group in firsts:
                spelled = firsts[group].translate_formula(_name(address))[1:]
            yield address, _Formula(spelled, group, attributes.get("ref") if attributes.get("t") == "array" else None)


def _styles(text: str, addresses: set[Address]) -> dict[Address, str | None]:
    rows = {row for row, _ in addresses}
    cells = _cells_in(text, lambda number, _: number in rows)
    return {address: attributes_of(cell["attributes"] or "").get("s") for address, cell in cells}


def _cells_in(text: str, is_wanted_row: Callable[[int, str], bool]) -> Iterator[tuple[Address, re.Match[str]]]:
    for number, row in _rows(text):
        if is_wanted_row(number, row[0]):
            yield from (((number, column), cell) for column, cell in _cells(row))
