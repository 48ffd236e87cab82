"""The lane that asks RC2 when HiGHS is slow. It is spare, so it may look at the clock."""

from metric_repair.core.budget import Budget
from metric_repair.solver.bounds.cores import smallest_by_cores
from metric_repair.solver.bounds.worker import call_apart
from metric_repair.solver.covers.local_search import CoverSearch
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Rows

_MOST_ENTRIES = 20_000
_FIRST_SECONDS, _WAIT_PER_SQUARED_SECOND = 5, 0.01
_WORK_WITHOUT_NEWS, _MOST_LEARNING = 60_000_000, 400_000_000


def give_second_opinions(lane: Lane) -> None:
    """If a gap on few rows lasts, RC2 tries to close it, and ever less often if it fails."""
    search, seconds = CoverSearch(lane), _FIRST_SECONDS
    while rows := _lasting_hard_rows(lane, _WAIT_PER_SQUARED_SECOND * seconds**2):
        support: set[int] | None = set()
        lane.board.awaits_opinion = True
        while support is not None and lane.size > lane.bound:
            search.restart(lane.graph.mask(list(support)), rows)
            _learn_missed_rows(lane, search)
            support = _by_cores(lane, rows := rows.extended(search.rows), seconds)
            lane.prove(len(support or ()))
        lane.board.awaits_opinion = False
        seconds *= 2


def _learn_missed_rows(lane: Lane, search: CoverSearch) -> None:
    """Swaps find the small sets that hit all rows and are no covers far sooner than an exact solver does."""
    learned_at, latest = lane.work, lane.work + _MOST_LEARNING
    while not lane.done() and lane.work < min(learned_at + _WORK_WITHOUT_NEWS, latest):
        if not search.advance():
            learned_at = lane.work


def _by_cores(lane: Lane, rows: Rows, seconds: float) -> set[int] | None:
    allowance = Budget(seconds, lane.done)
    return None if allowance.expired() else call_apart(smallest_by_cores, (rows,), lambda _: True, allowance.expired)


def _lasting_hard_rows(lane: Lane, seconds: float) -> Rows | None:
    """Wait until a gap has lasted so long. None if the run ends first."""
    wait = Budget(seconds)
    while not lane.done():
        if (rows := lane.board.hard_rows) is None or len(rows.edges) > _MOST_ENTRIES:
            wait = Budget(seconds)
        elif wait.expired():
            return rows
        lane.rest()
    return None
