"""Small helpers for sentences that hold numbers."""

from collections.abc import Sequence


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """``counted(1, "edge")`` is "1 edge"; ``counted(1200, "edge")`` is "1,200 edges"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def about(noun: str, text: str) -> str:
    """A sentence on edges as one on arcs, if that is the noun. For our own words only: it would alter a label too."""
    return text.replace("edge", noun)


def shortened(parts: Sequence[str], separator: str, most: int = 8) -> str:
    """Join the parts, leaving out the middle of a long list."""
    if len(parts) > most:
        parts = [*parts[: most - 2], "…", parts[-1]]
    return separator.join(parts)
