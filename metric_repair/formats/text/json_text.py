"""JSON in, and JSON out again in the same style."""

import json
import re
from typing import Any

from metric_repair.core.errors import InputError
from metric_repair.formats.text.decoding import FileContent


def is_json(source: FileContent) -> bool:
    return (
        re.match(r'(?://.*\s*)?\{\s*(?:["}]|$)|\[\s*(?:[\[\]{]|$|(?:-?[\d.eE+-]+|null)\s*,)', source.head) is not None
    )


def load(source: FileContent) -> Any:
    try:
        return json.loads(source.text, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(f"{source.line_at(error.pos)}: the JSON is damaged or cut off ({error.msg}).") from None
    except (RecursionError, ValueError):
        raise InputError("The JSON is nested too deeply, or holds a number with thousands of digits.") from None


def dump(source: FileContent, document: Any) -> bytes:
    indent = re.match(r".\n([ \t]+)", source.head)
    separators = None if indent or ", " in source.head else (",", ":")
    text = json.dumps(document, indent=indent and indent[1], separators=separators, ensure_ascii=source.data.isascii())
    return source.encode([f"{text}\n".replace("\n", "\r\n" if source.lines[0].endswith("\r\n") else "\n")])


def member(document: Any, *names: str) -> Any:
    """The first of these members that an object has, in any letter case."""
    if not isinstance(document, dict):
        return None
    for name in names:
        if name in document:
            return document[name]
    folded = {key.strip().lower(): value for key, value in document.items()}
    return next((folded[name] for name in names if name in folded), None)
