"""Distances as R shows them: printed, or as the code that ``dput`` gives.

A printed ``dist`` or matrix has right-aligned columns. Those that do not fit the console follow in further blocks, each
with its own headings. pandas prints a DataFrame in the same way.

           Alder Birch
    Birch     20
    Cedar     35    18

``dput`` gives the lower triangle by columns, which is SciPy's condensed order:

    structure(c(20, 35, 18), Size = 3L, Labels = c("Alder", "Birch", "Cedar"), class = "dist")

So does the printed vector, each of whose lines begins with the position of its first number:

    [1] 20 35 18
"""

import re
from dataclasses import dataclass, field
from itertools import groupby

import numpy as np

from metric_repair.core.errors import InputError
from metric_repair.core.types import Floats, Indices
from metric_repair.core.wording import counted
from metric_repair.formats.labels import clean_label, names_or_ids, numbered
from metric_repair.formats.limits import check_table
from metric_repair.formats.listing import Listing
from metric_repair.formats.options import Options
from metric_repair.formats.tables.matrices import condensed_ends, points_of_condensed
from metric_repair.formats.text.decoding import FileContent
from metric_repair.formats.text.numerals import NumberStyle, is_gap, is_number, quoted

_DPUT = re.compile(r"structure\(\s*c\(([^()]*)\)")
_STRING = r'"((?:[^"\\]|\\.)*+)"'
_OUTPUT_MARK = re.compile(r"(?:##|#>) ?")  # Of knitr and reprex.
_NO_OUTPUT = re.compile(r">|\s*$|\[\d+ rows x")
_VECTOR_LINE = re.compile(r"\s*\[(\d{1,9})\](?=\s+\S)")
_WORD = re.compile(r"\S+")


@dataclass
class _Block:
    """Columns that are printed together."""

    header: int
    rows: list[int] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    headings: dict[int, str] = field(default_factory=dict)  # By where the column ends.
    cells: list[tuple[int, re.Match[str]]] = field(default_factory=list)  # With the position of the row in the block.


def recognise(source: FileContent) -> bool:
    if re.match(r".{0,100}structure\(\s*c\(", source.head, re.S):
        return True
    first, second, *_ = *filter(None, _shown(source.lines[:20])), "", ""
    if _starts_vector(first, second):
        return True
    if not first.startswith("  ") or "\t" in first:
        return False
    try:
        blocks = _blocks(_shown(source.lines))
    except InputError:
        return False
    labels, headings = blocks[0].labels, _headings(blocks)
    # A full square in one block is an ordinary table.
    is_plain = len(blocks) == 1 and len(blocks[0].cells) == len(labels) * len(headings) and labels == headings
    return not is_plain and len(set(labels) & set(headings)) >= max(1, min(len(labels), len(headings)) - 1)


def read(source: FileContent, options: Options) -> Listing:
    if found := _DPUT.search(source.text):
        return _read_code(source, found)
    is_vector = _VECTOR_LINE.match(next(filter(None, _shown(source.lines[:20])), ""))
    return _read_vector(source) if is_vector else _read_print(source)


def _starts_vector(first: str, second: str) -> bool:
    """The rows of a matrix may be labelled [1], [2] too."""
    mark, *values = first.split() or [""]
    if mark != "[1]" or not values or not all(is_number(value) or is_gap(value) for value in values):
        return False
    return second.split()[:1] != ["[2]"] or len(values) == len(second.split()) - 1 == 1


def _shown(lines: list[str]) -> list[str]:
    """The lines without what is no output, and without the backslash after which pandas goes on."""
    shown = (line[mark.end() :] if (mark := _OUTPUT_MARK.match(line)) else line for line in lines)
    return ["" if _NO_OUTPUT.match(line) else line.rstrip().removesuffix("\\") for line in shown]


def _blocks(lines: list[str]) -> list[_Block]:
    """Headings are indented by the width of the labels. Numbers as labels may be indented a little."""
    rows = [row for row, line in enumerate(lines) if line]
    indents = {row: len(lines[row]) - len(lines[row].lstrip()) for row in rows}
    blocks: list[_Block] = []
    for row in rows:
        if indents[row] > 1 and not (blocks and indents[row] < len(max(blocks[0].labels, key=len, default=" "))):
            blocks.append(_Block(row))
            continue
        if not blocks:
            raise InputError(f"Line {row + 1}: expected indented headings, as R prints them above a table.")
        block, indent = blocks[-1], indents[blocks[-1].header]
        words = [word for word in _WORD.finditer(lines[row]) if word.end() > indent]
        if any(not (is_number(word[0]) or is_gap(word[0])) for word in words):
            raise InputError(f"Line {row + 1}: expected a label and numbers, found {quoted(lines[row])}.")
        block.cells += [(len(block.rows), word) for word in words]
        block.labels.append(_label(lines[row][: words[0].start() if words else None]))
        block.rows.append(row)
    for block in blocks:
        header, ends = lines[block.header], sorted({word.end() for _, word in block.cells})
        starts = [0, *ends]
        block.headings = {end: header[start:end].strip() for start, end in zip(starts, ends, strict=False)}
        if header[starts[-1] :].strip() or not all(
            header[end - 1 : end].strip() and not header[end : end + 1].strip() for end in ends
        ):
            raise InputError(f"Line {block.header + 1}: the numbers below do not end where these headings end.")
    if not blocks or not blocks[0].cells:
        raise InputError("Found no printed table.")
    return blocks


def _headings(blocks: list[_Block]) -> list[str]:
    return [_label(heading) for block in blocks for heading in block.headings.values()]


def _label(text: str) -> str:
    """R heads a matrix without names with [1,] and [,1]."""
    return re.sub(r"^\[,?(\d+),?\]$", r"\1", clean_label(text))


def _read_print(source: FileContent) -> Listing:
    lines = _shown(source.lines)
    blocks = _blocks(lines)
    rows, headings = blocks[0].labels, _headings(blocks)
    for block in blocks:
        if block.labels != rows:
            raise InputError(f"Line {block.header + 1}: this block has other rows than the first. Is it cut off?")
    shift = int(headings[0] != rows[0])  # Without its diagonal, a dist has no first row and no last column.
    names = [*headings[:shift], *rows]
    if headings != names[: len(names) - shift]:
        raise InputError(
            f"Line {blocks[-1].rows[-1] + 1}: the {counted(len(headings), 'heading')} are not the labels of the "
            f"{counted(len(rows), 'row')}. If R cut the table off, raise options(max.print) or use write.csv."
        )
    check_table(len(names))
    column_of = {key: k for k, key in enumerate((b.header, end) for b in blocks for end in b.headings)}
    cells = {
        (k + shift) * len(names) + column_of[block.header, word.end()]: (block, block.rows[k], word)
        for block in blocks
        for k, word in block.cells
    }
    entries, texts = list(cells), [word[0] for _, _, word in cells.values()]
    style, values = NumberStyle.for_programs(texts), np.full((len(names), len(names)), np.nan)

    def place(entry: int) -> str:
        return f"Line {cells[entry][1] + 1}"

    def rewrite(changed: Indices, new: Floats) -> bytes | None:
        if not set(changed.tolist()) <= cells.keys():
            return None
        edits = [(*cells[entry], value) for entry, value in zip(changed.tolist(), new.tolist(), strict=True)]
        return source.encode(_realigned(source.lines, [(b, row, w, style.write(x, w[0])) for b, row, w, x in edits]))

    values.flat[entries] = style.read(texts, lambda index: place(entries[index]))
    notes: list[str] = []
    is_triangle = not any(entry // len(names) < entry % len(names) for entry in entries)
    return Listing(
        labels=names_or_ids(names, numbered(len(names)), notes),
        values=values,
        shape="lower triangle" if is_triangle else "square matrix",
        place=place,
        rewrite=rewrite,
        two_way=is_triangle,
        notes=notes,
    )


def _realigned(lines: list[str], edits: list[tuple[_Block, int, re.Match[str], str]]) -> list[str]:
    """The lines with new words. A column grows where one of them does not fit."""
    lines = list(lines)
    edits.sort(key=lambda edit: (edit[0].header, -edit[2].end()))
    for (_, end), group in groupby(edits, key=lambda edit: (edit[0].header, edit[2].end())):
        column = list(group)
        block = column[0][0]
        new = {row: (word, text) for _, row, word, text in column}
        words = {block.rows[k]: word for k, word in block.cells if word.end() == end}
        start = min(end - len(block.headings[end]), *(word.start() for word in words.values()))
        width = max(end - start, *(len(text) for _, text in new.values()))
        for row in (block.header, *block.rows):
            offset = mark.end() if (mark := _OUTPUT_MARK.match(lines[row])) else 0
            line, stop = lines[row].rstrip("\r\n"), offset + end
            if len(line) >= stop:
                text = new[row][1] if row in new else line[offset + start : stop].strip()
                lines[row] = line[: offset + start] + text.rjust(width) + lines[row][stop:]
    return lines


def _read_code(source: FileContent, found: re.Match[str]) -> Listing:
    attributes = source.text[found.end() :]
    if not re.search(r'class\s*=\s*(?:c\([^()]*)?"dist"', attributes):
        raise InputError("This R object is no dist, or is cut off. Use dput(as.dist(x)) or write.csv.")
    words = list(re.compile(r"[^\s,]+").finditer(source.text, *found.span(1)))
    count = points_of_condensed(len(words))
    listed = re.search(rf"Labels\s*=\s*c\(((?:\s*{_STRING}\s*,?)*+)\s*\)", attributes)
    names = [re.sub(r"\\(.)", r"\1", name) for name in re.findall(_STRING, listed[1])] if listed else numbered(count)
    if len(names) != count:
        raise InputError(f"The distances are those of {count:,} points, but there are {counted(len(names), 'label')}.")
    return _condensed(source, words, names, "dput of a dist", [])


def _read_vector(source: FileContent) -> Listing:
    text, end = source.text, 0
    words: list[re.Match[str]] = []
    for number, (line, shown) in enumerate(zip(source.lines, _shown(source.lines), strict=True), 1):
        start, end = end, end + len(line)
        if not shown:
            continue
        if not (mark := _VECTOR_LINE.match(shown)) or int(mark[1]) != len(words) + 1:
            raise InputError(
                f"Line {number}: expected the vector to go on with [{len(words) + 1}], found {quoted(shown)}. "
                "If R cut it off, raise options(max.print) or use write.csv."
            )
        words += _WORD.finditer(text, start + line.index("]") + 1, end)
    count = points_of_condensed(len(words))
    note = f"Read the {len(words):,} numbers as a condensed vector of {count:,} points."
    return _condensed(source, words, numbered(count), "condensed vector", [note])


def _condensed(
    source: FileContent, words: list[re.Match[str]], names: list[str], shape: str, notes: list[str]
) -> Listing:
    """``words`` are the distances, where they stand in the text."""
    count, style = len(names), NumberStyle()

    def place(entry: int) -> str:
        return source.line_at(words[entry].start())

    def rewrite(entries: Indices, new: Floats) -> bytes:
        edits = zip((words[entry] for entry in entries.tolist()), new.tolist(), strict=True)
        return source.spliced((word.start(), word.end(), style.write(value)) for word, value in edits)

    return Listing(
        labels=names_or_ids(names, numbered(count), notes),
        values=style.read([re.sub(r"L$|_real_$|_integer_$", "", word[0]) for word in words], place),
        ends=condensed_ends(count),
        shape=shape,
        place=place,
        rewrite=rewrite,
        two_way=True,
        notes=notes,
    )
