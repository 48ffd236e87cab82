"""Divides a lane's time between the two searches for covers."""

from metric_repair.solver.covers.annealing import anneal, suits_annealing
from metric_repair.solver.covers.local_search import CoverSearch
from metric_repair.solver.lane import Lane

_HANDICAP = 5  # Of the search that did not find the best cover.
_HEAD_START = 20_000_000  # In which swaps alone finish an easy table.


class Contest:
    """The search that has worked in vain for less time goes next."""

    def __init__(self, lane: Lane) -> None:
        self._search = CoverSearch(lane)
        self._lane, self._annealing = lane, anneal(lane)
        self._in_vain = {"annealing": 0, "swaps": 0}
        self._leader = "annealing"

    def advance(self) -> None:
        """One step of either."""
        lane, size, started = self._lane, self._lane.size, self._lane.work
        if lane.work < _HEAD_START or not suits_annealing(lane.workload, int(self._search.candidate.sum())):
            self._search.advance()
            return
        turn = min(self._in_vain, key=lambda name: self._in_vain[name] * (1 if name == self._leader else _HANDICAP))
        counts = True
        if turn == "annealing":
            counts = next(self._annealing)
        else:
            self._search.advance(may_rebuild=False)
        if lane.size < size:
            self._leader, self._in_vain[turn] = turn, 0
        elif counts:
            self._in_vain[turn] += lane.work - started
