"""The answer of `metric_repair.nearest`."""

import math
from dataclasses import dataclass

from metric_repair.core.numbers import show_number, show_share
from metric_repair.core.revision import Revision
from metric_repair.core.wording import counted

_SHOWN_GAP = 1e-5  # Gaps are rounded up to a multiple of this.


@dataclass(frozen=True, eq=False, repr=False)
class Nearest(Revision):
    """A verified metric ``graph`` at some ``distance`` from the original. None is nearer than ``lower_bound``."""

    norm: str
    distance: float
    lower_bound: float
    seconds: float
    finished: bool  # False if the time limit or a stop ended the run.

    @property
    def gap(self) -> float:
        """The share of the distance that the nearest of all metrics might save."""
        return 1 - self.lower_bound / self.distance if self.distance else 0.0

    @property
    def notes(self) -> tuple[str, ...]:
        return () if self.finished else ("The run ended early. The result is a metric, but a nearer one may exist.",)

    def __str__(self) -> str:
        if not self.distance:
            return "0 changes: already a metric"
        gap = show_share(max(1, math.ceil(self.gap / _SHOWN_GAP)) * _SHOWN_GAP)
        quality = f"proven within {gap} of the least" if self.lower_bound else "with no bound proven"
        distance = show_number(float(f"{self.distance:.6g}"))
        return f"{counted(len(self.changed), 'change')} at {self.norm.upper()} distance {distance}, {quality}"

    def __repr__(self) -> str:
        return f"<Nearest: {self}>"
