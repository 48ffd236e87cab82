"""The three modes of repair: which way weights may move, and what to call that."""

from typing import Literal, NamedTuple

from metric_repair.core.errors import InputError

Mode = Literal["general", "increase", "decrease"]


class Freedom(NamedTuple):
    """A broken cycle is mended by its heavy edge falling, or by a light edge rising."""

    falls: bool
    rises: bool
    title: str  # Before "repair".
    rule: str
    mender: str  # The kind of edge that can mend a cycle.
    remedy: str  # What every repair must do to a broken cycle.

    @property
    def menders(self) -> str:
        """All such edges of one cycle."""
        return f"{'every' if self.rises else 'the'} {self.mender}"


FREEDOMS: dict[Mode, Freedom] = {
    "general": Freedom(True, True, "general", "Weights may rise or fall", "edge", "change one of its edges"),
    "increase": Freedom(
        False, True, "increase-only", "Weights may only rise", "light edge", "raise one of its light edges"
    ),
    "decrease": Freedom(True, False, "decrease-only", "Weights may only fall", "heavy edge", "lower its heavy edge"),
}
MODES: tuple[Mode, ...] = tuple(FREEDOMS)
HARD_MODES: tuple[Mode, ...] = tuple(mode for mode in MODES if FREEDOMS[mode].rises)  # NP-hard: there is a choice.


def as_mode(name: str) -> Mode:
    if name not in MODES:
        hint = " Pass a function as algorithm=..." if callable(name) else ""
        raise InputError(f"Unknown mode {name!r}. Choose one of: {', '.join(MODES)}.{hint}")
    return name
