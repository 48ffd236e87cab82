"""A small XML tree that knows where each element stands in the text. Entities are never expanded."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any
from xml.sax import ContentHandler, SAXParseException

from metric_repair.core.errors import InputError
from metric_repair.formats.limits import check_size
from metric_repair.formats.text.decoding import FileContent

_LONGEST_TEXT = 100_000  # Beyond any label or number. Embedded pictures are longer.
_WEIGHT_ATTRIBUTES = ("weight", "distance", "length", "cost", "label")
_START_TAG = re.compile(r"""<[^\s/>]+(?:\s+[^\s=]+\s*=\s*(?:"[^"]*"|'[^']*'))*""")
_ATTRIBUTE = re.compile(r"""\s([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")


@dataclass(slots=True)
class Element:
    tag: str  # In lower case, without its namespace.
    attributes: dict[str, str]
    offset: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def find(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def descendants(self, tag: str) -> Iterator["Element"]:
        pending = [self]
        while pending:
            element = pending.pop()
            if element.tag == tag:
                yield element
            pending += reversed(element.children)

    def own_weights(self) -> dict[str, str]:
        """The XML attributes that are named like a weight."""
        return {name: value for name, value in self.attributes.items() if name.lower() in _WEIGHT_ATTRIBUTES}

    def attribute_edit(self, text: str, name: str, value: str) -> tuple[int, int, str]:
        """The edit to the file's text that sets an attribute, or adds it."""
        tag = _START_TAG.match(text, self.offset)
        end = tag.end() if tag else self.offset
        for found in _ATTRIBUTE.finditer(text, self.offset, end):
            if found[1] == name:
                return *found.span(found.lastindex or 0), value
        return end, end, f' {name}="{value}"'

    def text_edit(self, text: str, value: str) -> tuple[int, int, str] | None:
        """The edit that replaces the content, if that is plain text."""
        tag = _START_TAG.match(text, self.offset)
        content = re.compile(r"\s*>\s*([^<]+?)\s*<").match(text, tag.end()) if tag else None
        return (*content.span(1), value) if content and content[1] == self.text.strip() else None


class _TreeBuilder(ContentHandler):
    def __init__(self, line_starts: list[int], parser: Any) -> None:
        super().__init__()
        self._line_starts, self._parser = line_starts, parser
        self.open = [Element("", {}, 0)]
        self._counts = {"node": 0, "edge": 0}

    def startElement(self, name: str, attrs: Any) -> None:
        offset = self._line_starts[self._parser.getLineNumber() - 1] + self._parser.getColumnNumber()
        element = Element(name.rpartition(":")[2].lower(), dict(attrs.items()), offset)
        self.open[-1].children.append(element)
        self.open.append(element)
        if element.tag in self._counts:
            self._counts[element.tag] += 1
            check_size(*self._counts.values())

    def endElement(self, name: str) -> None:
        self.open.pop()

    def characters(self, content: str) -> None:
        element = self.open[-1]
        if (element.text or not content.isspace()) and len(element.text) < _LONGEST_TEXT:
            element.text += content


def has_root(source: FileContent, tag: str) -> bool:
    return (
        source.head.startswith("<") and re.search(rf"<(?:\w+:)?{tag}\b|<!DOCTYPE {tag}", source.head, re.I) is not None
    )


def parse(source: FileContent) -> Element:
    from defusedxml import DefusedXmlException
    from defusedxml.expatreader import create_parser

    text = source.text
    # The declaration is blanked out: the text is decoded already, and white space before it would be an error.
    text = re.sub(r"\A\s*<\?xml\b[^>]*>", lambda found: re.sub(r"\S", " ", found[0]), text)
    parser = create_parser(forbid_external=False)  # An outside DTD is then skipped, and never fetched.
    builder = _TreeBuilder([0, *accumulate(map(len, source.lines))], parser)
    parser.setContentHandler(builder)
    try:
        parser.parse(io.StringIO(text, newline=""))
    except SAXParseException as error:
        raise InputError(
            f"Line {error.getLineNumber()}: the XML is damaged or cut off ({error.getMessage()})."
        ) from None
    except DefusedXmlException:
        raise InputError("The XML declares entities, which are never expanded. Save it without them.") from None
    return builder.open[0]
