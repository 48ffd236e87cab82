"""Repair as a hitting set: the edges against the broken cycles, beside the graph."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.numbers import show_number
from metric_repair.views.figure import Figure

_MOST_COLUMNS = 32


class HittingMatrix:
    """A column for each broken cycle. If they are too many, the ``wanted`` ones have the first right to one."""

    def __init__(self, cycles: Sequence[BrokenCycle], wanted: Iterable[BrokenCycle] = ()) -> None:
        kept = set(list(dict.fromkeys([*wanted, *cycles]))[:_MOST_COLUMNS])
        self._columns, self._total = [cycle for cycle in cycles if cycle in kept], len(cycles)

    def data(self, *, light_only: bool = False) -> dict[str, Any]:
        shown = len(self._columns)
        return {
            "rows": sorted({edge for cycle in self._columns for edge in cycle.edges}),
            "columns": [
                {"heavy": cycle.heavy, "light": cycle.light, "deficit": show_number(cycle.deficit), "text": f"{cycle}."}
                for cycle in self._columns
            ],
            "lightOnly": light_only,
            "notice": f"{shown} of the {self._total:,} cycles are shown." if shown < self._total else "",
        }

    def places(self, cycles: Iterable[BrokenCycle]) -> list[int]:
        wanted = set(cycles)
        return [place for place, cycle in enumerate(self._columns) if cycle in wanted]


@dataclass(frozen=True)
class HittingFigure:
    """A figure with the matrix beside it."""

    figure: Figure
    cycles: Sequence[BrokenCycle]
    support: Iterable[int]
    focus: Sequence[BrokenCycle]  # Their columns are shaded.
    counts: Mapping[int, int] = field(default_factory=dict)  # Written at the end of the rows.
    light_only: bool = False  # Whether a heavy edge covers nothing.

    @property
    def data(self) -> dict[str, Any]:
        matrix = HittingMatrix(self.cycles, self.focus)
        state = {"support": sorted(self.support), "focus": matrix.places(self.focus), "counts": self.counts}
        columns = matrix.data(light_only=self.light_only)
        return {**self.figure.data, "kind": "hitting", "matrix": columns, "state": state}
