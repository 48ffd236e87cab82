"""Divides a lane's time between the two searches for covers."""

from metric_repair.solver.covers.annealing import anneal, suits_annealing
from metric_repair.solver.covers.local_search import CoverSearch
from metric_repair.solver.lane import Lane

_HANDICAP = 5  # Of the search that did not find the best cover.


class Contest:
    """The search that has worked in vain for less time goes next."""

    def __init__(self, lane: Lane) -> None:
        self.search = CoverSearch(lane)
        self._lane, self._annealing = lane, anneal(lane)
        self._in_vain = {"annealing": 0, "swaps": 0}
        self._leader = "annealing"

    def advance(self) -> bool:
        """One step of either. Returns False if it tested a candidate that was no cover."""
        lane, size, started = self._lane, self._lane.size, self._lane.work
        if not suits_annealing(lane.workload, max(lane.bound, int(self.search.candidate.sum()))):
            return self.search.advance()
        turn = min(self._in_vain, key=lambda name: self._in_vain[name] * (1 if name == self._leader else _HANDICAP))
        if turn == "annealing":
            counts, was_cover = next(self._annealing), True
        else:
            counts, was_cover = True, self.search.advance()
        if lane.size < size:
            self._leader, self._in_vain[turn] = turn, 0
        elif counts:
            self._in_vain[turn] += lane.work - started
        return was_cover
