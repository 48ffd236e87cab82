"""The best cover and the best bound, shared between threads."""

import threading
from typing import NamedTuple

from metric_repair.core.steps import Shares
from metric_repair.core.types import Mask
from metric_repair.solver.rows import Rows

Stamp = tuple[int, int]  # The work that a lane had done, and its number.

MAIN_LANES = 2  # Only these decide the answer of a run that ends by proof. The others are spare.


class Entry(NamedTuple):
    size: int
    stamp: Stamp
    cover: Mask


class Scoreboard:
    """Of two covers of one size, the one found with less work wins, so the winner does not depend on thread timing.

    Nor does it depend on the number of cores: a spare lane's cover loses every tie, and never ends a run.
    """

    def __init__(self, cover: Mask, bound: int) -> None:
        self._lock = threading.Lock()
        self.best = Entry(int(cover.sum()), (-1, 0), cover)
        self.bound = bound
        self.shares: Shares | None = None
        self.hard_rows: Rows | None = None  # On which the relaxation has left a gap that an exact solver may close.
        self.awaits_opinion = False
        self._shares_prove = 0.0

    def offer(self, entry: Entry) -> None:
        with self._lock:
            self.best = min(self.best, entry, key=lambda each: (each.size, _is_spare(each), each.stamp))

    def raise_bound(self, bound: int) -> None:
        with self._lock:
            self.bound = max(self.bound, bound)

    def keep_shares(self, shares: Shares, value: float) -> None:
        """The strongest are kept for a certificate."""
        with self._lock:
            if value > self._shares_prove:
                self.shares, self._shares_prove = shares, value

    @property
    def proven(self) -> bool:
        best = self.best
        return best.size <= self.bound and not _is_spare(best)

    def settled_before(self, stamp: Stamp) -> bool:
        """Whether nothing found from this stamp on can win."""
        return self.proven and (self.best.stamp <= stamp or stamp[1] >= MAIN_LANES)


def _is_spare(entry: Entry) -> bool:
    return entry.stamp[1] >= MAIN_LANES
