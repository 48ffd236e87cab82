"""What a student has achieved. It only ever grows, so two tabs, or a browser and a file, merge without loss."""

import json
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from metric_repair.core.errors import InputError
from metric_repair.formats.own_json import DAMAGE, check_version, expect, whole_number

FILE_VERSION = 1

_FILE_KEY = "metric_repair_progress"
_MOST_ENTRIES = 10_000
_LONGEST_NAME = 100


@dataclass
class Achievements:
    lessons: set[str] = field(default_factory=set)  # Those whose question has been answered rightly.
    levels: set[int] = field(default_factory=set)  # Those on which a cover has reached OPT.
    scores: dict[tuple[int, int], int] = field(default_factory=dict)  # The smallest cover, by level and seed.

    def note_score(self, level: int, seed: int, size: int) -> None:
        self.scores[level, seed] = min(size, self.scores.get((level, seed), size))

    def stored(self) -> dict[str, list[Any]]:
        scores = [[level, seed, size] for (level, seed), size in sorted(self.scores.items())]
        return {"lessons": sorted(self.lessons), "levels": sorted(self.levels), "scores": scores}

    def merge(self, stored: Any) -> bool:
        """Add every sound entry, and say whether all were."""
        adders = {
            "lessons": lambda name: self.lessons.add(expect(name, str)[:_LONGEST_NAME]),
            "levels": lambda level: self.levels.add(whole_number(level)),
            "scores": lambda score: self.note_score(*map(whole_number, score)),
        }
        sound = isinstance(stored, dict)
        for kind, add in adders.items() if sound else ():
            entries = stored.get(kind, [])
            for entry in entries[:_MOST_ENTRIES] if isinstance(entries, list) else [None]:
                try:
                    add(entry)
                except DAMAGE:
                    sound = False
        return sound

    def to_file(self) -> bytes:
        return json.dumps({_FILE_KEY: FILE_VERSION, **self.stored()}).encode()

    @classmethod
    def from_file(cls, data: bytes) -> "Achievements":
        found = cls()
        try:
            content = json.loads(data)
            check_version(content[_FILE_KEY], FILE_VERSION, "file")
        except InputError:
            raise
        except DAMAGE:
            raise InputError("This is not a file from “Export progress”, or it is cut short.") from None
        if not found.merge(content):
            raise InputError("This file is damaged: part of it was changed. Export your progress again.")
        return found


def achievements() -> Achievements:
    return st.session_state.setdefault("achievements", Achievements())
