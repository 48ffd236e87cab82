"""The reading options, and the error that asks for one of them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from metric_repair.core.errors import InputError
from metric_repair.core.wording import shortened

SYMMETRIZE = ("mean", "min", "max")
ZEROS = ("distance", "missing")

_WEIGHT_WORDS = {"weight", "weights", "w", "wt", "gewicht", "poids", "peso"}
_DISTANCE_WORDS = {"distance", "distances", "dist", "d", "length", "len", "cost", "value", "dissimilarity"}
_RIVAL_WORDS = {"time", "times", "duration", "durations", "minutes", "min", "seconds", "hours", "latency", "rtt"}
_RIVAL_WORDS |= {"km", "miles", "meters", "metres", "price", "fare", "toll"}


class ChoiceNeeded(InputError):
    """The input can be read in several ways. Read it again with ``option`` set to one of ``choices``."""

    def __init__(self, reason: str, option: str, choices: Sequence[str]) -> None:
        super().__init__(reason, option, choices)
        self.reason, self.option, self.choices = reason, option, tuple(choices)

    def __str__(self) -> str:
        remedy = f"--{self.option} {shortened(self.choices, '|', 12)}"
        return f"{self.reason} Choose with {remedy} (in Python, {self.option}={self.choices[0]!r})."


@dataclass(frozen=True)
class Options:
    format: str | None = None
    symmetrize: str | None = None
    zeros: str | None = None
    weight: str | None = None

    def __post_init__(self) -> None:
        for option, allowed in (("symmetrize", SYMMETRIZE), ("zeros", ZEROS)):
            if (value := getattr(self, option)) not in (None, *allowed):
                raise InputError(f"Unknown value {value!r} for {option}. Choose one of: {', '.join(allowed)}.")
        if self.weight is not None:
            object.__setattr__(self, "weight", str(self.weight))


def words(name: str) -> list[str]:
    """The lower-case words and numbers of a heading such as "FromNode_1"."""
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())


def names_a_weight(name: str) -> bool:
    return any(len(word) > 1 for word in (_WEIGHT_WORDS | _DISTANCE_WORDS | _RIVAL_WORDS).intersection(words(name)))


def find_name(names: Sequence[str], asked: str) -> int | None:
    """The position of a name, in its own letter case if possible."""
    if asked in names:
        return names.index(asked)
    return next((i for i, name in enumerate(names) if name.casefold() == asked.strip().casefold()), None)


def pick_weight(names: Sequence[str], asked: str | None, kind: str) -> int:
    """Which of several columns, attributes or tables holds the weights."""
    listed = shortened([repr(name) for name in names], ", ", 12)
    if asked is not None:
        if (found := find_name(names, asked)) is None:
            raise ChoiceNeeded(f"There is no {kind} {asked!r}. The weights could be in: {listed}.", "weight", names)
        return found
    if len(names) == 1:
        return 0
    named = [set(words(name)) for name in names]
    for matches in (
        [i for i, name in enumerate(named) if name == {"weight"}],
        [i for i, name in enumerate(named) if name & _WEIGHT_WORDS],
        [i for i, name in enumerate(named) if name & (_DISTANCE_WORDS | _RIVAL_WORDS)],
    ):
        if len(matches) == 1 and named[matches[0]] & (_WEIGHT_WORDS | _DISTANCE_WORDS):
            return matches[0]
    raise ChoiceNeeded(f"More than one {kind} could hold the weights: {listed}.", "weight", names)


def weight_notes(names: Sequence[str], picked: int, asked: str | None, kind: str) -> list[str]:
    """Say which one was taken, where there was a choice and the user did not make it."""
    if asked is not None or len(names) < 2:
        return []
    others = shortened([repr(name) for i, name in enumerate(names) if i != picked], ", ")
    return [f"The weights come from the {kind} {names[picked]!r}. Use --weight for another: {others}."]
