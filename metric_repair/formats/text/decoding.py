"""The bytes of a file, and the text that they spell."""

import codecs
import io
import re
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate

from metric_repair.core.errors import InputError
from metric_repair.formats.text.code_pages import code_page

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_HEAD_SIZE = 65_536


class FileContent:
    """A file's content. It is decoded on first use, and `encode` spells new text in the same way."""

    def __init__(self, data: bytes, name: str = "") -> None:
        self.data = data
        self.name = name
        self.notes: list[str] = []
        self.mark, self.encoding = next(((m, e) for m, e in _MARKS if data.startswith(m)), (b"", ""))

    @cached_property
    def lines(self) -> list[str]:
        """The lines, each with its own ending."""
        self.encoding = self.encoding or _unmarked_encoding(self.data[:_HEAD_SIZE])
        if self.encoding == "utf-8" and len(re.findall(rb"[\0-\x08]", self.data[:_HEAD_SIZE].rstrip(b"\0"))) > 3:
            raise InputError("This is neither text nor a binary format that can be read. Save it as CSV or xlsx.")
        try:
            return self._decode()
        except UnicodeError:
            if self.mark or self.encoding.startswith(("utf-16", "utf-32")):
                raise InputError(f"The text is not valid {self.encoding.upper()}: it is damaged or cut off.") from None
        if _is_mostly_utf8(self.data):
            self.notes.append("A few bytes are not UTF-8, and were read as cp1252.")
            return [_STRAY_BYTE.sub(_as_cp1252, line) for line in self._decode("surrogateescape")]
        self.encoding = code_page(self.data)
        self.notes.append(
            f"The text is not UTF-8 and was read as {self.encoding}. If labels look wrong, save as UTF-8."
        )
        return self._decode()

    @property
    def text(self) -> str:
        return "".join(self.lines)

    @cached_property
    def head(self) -> str:
        """The start of the text, with plain line ends and no blank lines in front."""
        start, size = [], 0
        for line in self.lines:
            start.append(line[:_HEAD_SIZE].rstrip("\r\n"))
            size += len(line)
            if size > _HEAD_SIZE:
                break
        return "\n".join(start).lstrip()

    def line_at(self, offset: int) -> str:
        """Names the line that holds this character of ``text``."""
        return f"Line {min(bisect_right(list(accumulate(map(len, self.lines))), offset) + 1, len(self.lines))}"

    def line_break(self, offset: int) -> str:
        """What starts a new line that is indented like the one at an offset."""
        line = self.text[max(self.text.rfind(mark, 0, offset) for mark in "\r\n") + 1 : offset]
        first = self.lines[0]
        return (first[len(first.rstrip("\r\n")) :] or "\n") + line[: len(line) - len(line.lstrip())]

    def spliced(self, edits: Iterable[tuple[int, int, str]]) -> bytes:
        """The file with stretches of ``text``, given by start and end, replaced."""
        text, pieces, done = self.text, list[str](), 0
        for start, end, new in sorted(edits):
            pieces += (text[done:start], new)
            done = end
        return self.encode([*pieces, text[done:]])

    def encode(self, pieces: Iterable[str]) -> bytes:
        return b"".join([self.mark, *(piece.encode(self.encoding, "backslashreplace") for piece in pieces)])

    def _decode(self, errors: str = "strict") -> list[str]:
        stream = io.BytesIO(self.data)
        stream.seek(len(self.mark))
        lines = io.TextIOWrapper(stream, self.encoding, errors, newline="").readlines()
        if lines:  # A second byte-order mark, and the end-of-file mark of DOS.
            lines[0] = lines[0].lstrip("\ufeff")
            lines[-1] = lines[-1].rstrip("\x1a\0")
        return lines


def _unmarked_encoding(head: bytes) -> str:
    """UTF-16 shows by its zero bytes, and XML may name its encoding."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']((?:iso|windows|cp|shift|euc|gb|big|koi)[\w-]*)""", head, re.I)
    try:
        return codecs.lookup(declared[1].decode()).name if declared else "utf-8"
    except LookupError:
        return "utf-8"


def _is_mostly_utf8(data: bytes) -> bool:
    text = data[: 16 * _HEAD_SIZE].decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    return len(text) - len(text.encode("ascii", "ignore")) - strays >= 2 * strays > 0


def _as_cp1252(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")
