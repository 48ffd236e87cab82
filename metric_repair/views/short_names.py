"""Long labels, cut so that they still differ."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import takewhile

TICK_LENGTH = 12  # Beside a matrix.


def short_names(labels: Iterable[object], length: int) -> list[str]:
    """Each label's beginning; but labels that would then read alike lose the beginning that they share."""
    names = [str(label) for label in labels]
    alike = defaultdict(list)
    for name in names:
        alike[_clipped(name, length)].append(name)
    short = {}
    for clipped, group in alike.items():
        shared = len(list(takewhile(lambda letters: len(set(letters)) == 1, zip(*group, strict=False))))
        if len(set(group)) == 1 or shared <= 1:
            short.update(dict.fromkeys(group, clipped))
            continue
        word = group[0].rfind(" ", 0, shared) + 1  # Whole words read better, if the difference stays in sight.
        start = word if word > 1 and shared - word < length / 2 else max(2, shared - length // 3)
        short.update(zip(group, short_names((f"…{name[start:]}" for name in group), length), strict=True))
    return [short[name] for name in names]


def _clipped(name: str, length: int) -> str:
    return name if len(name) <= length else name[: length - 1] + "…"
