"""The terms of the course, and where a text uses them."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple


class Term(NamedTuple):
    name: str
    means: str
    lesson: str
    written: str = ""


TERMS = [
    Term(name, **entry) for name, entry in tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8")).items()
]

_SPELLINGS = [(term.written or f"{term.name}s?").replace("[ -]", r"[\s-]").replace(" ", r"\s") for term in TERMS]
_FORMULA = r"\$\$.*?\$\$|\$.*?\$"
_USE = re.compile(
    rf"{_FORMULA}|(?<![\w-])(?:{'|'.join(f'({spelling})' for spelling in _SPELLINGS)})(?![\w-])",
    re.IGNORECASE | re.DOTALL,
)


def first_uses(text: str) -> Iterator[tuple[Term, re.Match[str]]]:
    """Each term where a Markdown text first has it, outside the formulas."""
    seen = set()
    for use in _USE.finditer(text):
        if use.lastindex and use.lastindex not in seen:
            seen.add(use.lastindex)
            yield TERMS[use.lastindex - 1], use
