"""JSON in, and the same text out again with some values replaced."""

import json
import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import reduce
from typing import Any
from weakref import WeakKeyDictionary

from metric_repair.core.errors import InputError
from metric_repair.formats.text.decoding import FileContent
from metric_repair.formats.text.numerals import NumberStyle, quoted

Path = Sequence[str | int]  # The keys and positions that lead to a value.

_STRING = r'"(?:[^"\\]++|\\.)*+"'
_VALUE = re.compile(rf"({_STRING}\s*+:)|{_STRING}|[-\w.+]+", re.S)  # The group is a key, which is no value.
# What people leave in JSON: comments, the fence of a code block, and a comma after the last item.
_COMMENT = r"//[^\r\n]*+|/\*.*?\*/|```\w*+"
_EXTRA = re.compile(rf"({_STRING})|{_COMMENT}|,(?=(?:\s|{_COMMENT})*+[\]}}])", re.S)
_MAY_HAVE_EXTRA = re.compile(r"/[/*]|```|,\s*+[\]}]")
_SPACE = re.compile(r"\s*")
_loaded: WeakKeyDictionary[FileContent, Any] = WeakKeyDictionary()


def is_json(source: FileContent) -> bool:
    start = r'\{\s*(?:["}]|$)|\[\s*(?:[\[\]{]|$|(?:-?[\d.eE+-]+|null)\s*,)'
    return re.match(rf"(?:(?://|```).*\s*+|/\*(?s:.*?)\*/\s*+)*+(?:{start})", source.head) is not None


def load(source: FileContent) -> Any:
    """Parsed once for each source, so it must not be changed."""
    repeated: list[str] = []

    def as_object(members: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(result := dict(members)) < len(members):
            repeated.append(Counter(key for key, _ in members).most_common(1)[0][0])
        return result

    if source not in _loaded:
        try:
            _loaded[source] = _parse(_strict(source.text), object_pairs_hook=as_object)
        except json.JSONDecodeError as error:
            raise InputError(f"{source.line_at(error.pos)}: the JSON is damaged or cut off ({error.msg}).") from None
        except (RecursionError, ValueError):
            raise InputError("The JSON is nested too deeply, or holds a number with thousands of digits.") from None
        source.notes += [f"An object has the key {quoted(key)} twice. Its last value was used." for key in repeated[:1]]
    return _loaded[source]


def _strict(text: str) -> str:
    """Every value keeps its offset."""
    if not _MAY_HAVE_EXTRA.search(text):
        return text
    return _EXTRA.sub(lambda found: found[1] or " " * len(found[0]), text)


def _parse(text: str, **hooks: Any) -> Any:
    """Several documents, as in JSON Lines, make a list."""
    decoder, documents, position = json.JSONDecoder(strict=False, **hooks), list[Any](), 0
    while (position := _SPACE.match(text, position).end()) < len(text) or not documents:  # type: ignore[union-attr]
        document, position = decoder.raw_decode(text, position)
        documents.append(document)
    return documents if len(documents) > 1 else documents[0]


def with_values(source: FileContent, changes: Iterable[tuple[Path, float | str]], style: NumberStyle) -> bytes | None:
    """The file with new numbers or texts at these paths. None if a path leads to no value. NaN is written as null."""
    text, edits = source.text, []
    offsets = _offsets(text)
    for path, value in changes:
        offset = value_at(offsets, path)
        if not isinstance(offset, int) or not (old := _VALUE.match(text, offset)):
            return None
        edits.append((*old.span(), _spelled(value, old[0], style)))
    return source.spliced(edits)


def with_records(
    source: FileContent,
    path: Path,
    members: Sequence[Path],
    edges: Iterable[tuple[Any, Any, float]],
    style: NumberStyle,
) -> bytes | None:
    """The file with further objects in the list at ``path``. ``members`` lead from one to its two ends and weight."""
    text, last = _strict(source.text), value_at(_offsets(source.text), path)[-1]
    offset = value_at(last, members[2])
    if not isinstance(offset, int) or not all(isinstance(step, str) for steps in members for step in steps):
        return None
    depth, end = len(members[2]), 0
    for bracket in re.compile(rf"{_STRING}|[{{}}]").finditer(text, offset):
        depth, end = depth + (bracket[0] == "{") - (bracket[0] == "}"), bracket.end()
        if not depth:
            break
    like = _VALUE.match(text, offset)[0]  # type: ignore[index]

    def record(first: Any, second: Any, weight: float) -> str:
        result: dict[Any, Any] = {}
        for steps, value in zip(members, (first, second, json.loads(_spelled(weight, like, style))), strict=True):
            reduce(lambda holder, step: holder.setdefault(step, {}), steps[:-1], result)[steps[-1]] = value
        return json.dumps(result, ensure_ascii=text.isascii())

    comma = "," * text[end:].lstrip().startswith("]")  # JSON Lines have none.
    return source.spliced([(end, end, "".join(comma + source.line_break(end) + record(*edge) for edge in edges))])


def _offsets(text: str) -> Any:
    """A document of the same shape, in which each value is its own offset in the text."""
    return _parse(_VALUE.sub(lambda found: found[1] or str(found.start()), _strict(text)))


def _spelled(value: float | str, old: str, style: NumberStyle) -> str:
    """Text stays text, and a number a number."""
    if not isinstance(value, str):
        if math.isnan(value):
            return "null"
        if not old.startswith('"') and style.units is None:
            return NumberStyle().write(value, old)
        value = style.write(value, json.loads(old, strict=False) if old.startswith('"') else "")
    return json.dumps(value, ensure_ascii=old.isascii())


def value_at(document: Any, path: Path) -> Any:
    """None where the path leads nowhere."""
    try:
        for step in path:
            document = document[step]
    except (LookupError, TypeError):
        return None
    return document


def member(document: Any, *names: str) -> Any:
    """The first of these members that an object has, in any letter case."""
    if not isinstance(document, dict):
        return None
    for name in names:
        if name in document:
            return document[name]
    folded = {key.strip().lower(): value for key, value in document.items()}
    return next((folded[name] for name in names if name in folded), None)
