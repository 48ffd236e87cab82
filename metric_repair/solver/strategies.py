"""What each lane does."""

import time

from metric_repair.core.budget import Budget
from metric_repair.core.quick_covers import quick_cover
from metric_repair.solver import work
from metric_repair.solver.bounds.disjoint_cycles import Packing
from metric_repair.solver.bounds.exact import ExactSearch
from metric_repair.solver.bounds.integer import smallest_hitting_set
from metric_repair.solver.bounds.relaxation import Relaxation
from metric_repair.solver.covers.annealing import anneal, suits_annealing
from metric_repair.solver.covers.contest import Contest
from metric_repair.solver.covers.local_search import CoverSearch
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Rows
from metric_repair.solver.separation import missed_rows, uncovered_edges

_DIRECT_WORK = 8_000_000
_DIRECT_ROWS_PER_EDGE = 8
_PACES = 3
_PAUSE_PER_STEP = 7


def solve_directly(lane: Lane) -> None:
    """For small graphs: HiGHS alone, for as long as it finds the problem easy."""
    rows, support = Rows(), lane.graph.mask()

    def over() -> bool:
        return lane.done() or lane.work > _DIRECT_WORK

    def go_on(bound: int) -> bool:
        lane.work += work.EASY_HIGHS_ENTRY * len(rows.edges)
        lane.prove(bound)
        return not over()

    while True:
        uncovered = uncovered_edges(lane, support)
        lane.offer(quick_cover(lane.problem, support, uncovered))
        if over():
            return
        rows = rows.extended(missed_rows(lane, support, uncovered, _DIRECT_ROWS_PER_EDGE))
        if over():
            return
        edges, model = rows.compacted()
        answer = smallest_hitting_set(model, lane.cover[edges], go_on)
        lane.prove(answer.bound)
        support = lane.graph.mask(edges[answer.chosen])


def find_covers(lane: Lane) -> None:
    contest = Contest(lane)
    while not lane.done():
        started = time.monotonic()
        contest.advance()
        # Without a spare core, a second opinion takes its time from here and not from HiGHS.
        pause = Budget(_PAUSE_PER_STEP * (time.monotonic() - started), lane.done)
        while lane.board.awaits_opinion and not lane.workload.spare_cores and not pause.expired():
            lane.rest()


def prove_bounds(lane: Lane) -> None:
    """Solve the relaxation, round it to a cover, and hand what gap is left to HiGHS."""
    Packing(lane).while_plentiful()
    relaxation, search, exact = Relaxation(lane), CoverSearch(lane), ExactSearch(lane)
    rounded = False
    while not lane.done():
        relaxation.advance(search.rows)
        if not relaxation.stalled or lane.done():
            continue
        if not rounded:
            search.restart(relaxation.shares > 0.6, relaxation.rows)
            rounded = True
        until = lane.work + lane.work // 4
        while not lane.done() and not (search.advance() and lane.work >= until):
            if lane.work > 2 * until:
                break
        if not lane.done() and exact.advance(Rows.joined([relaxation.rows, search.rows]), relaxation.credits):
            search.restart(exact.support, exact.rows)
            search.advance()


def lend_a_hand(lane: Lane) -> None:
    """For a spare core: anneal, each core at its own pace, once the bound shows that the graph is crowded."""
    annealing = anneal(lane, lane.number % _PACES)
    while not lane.done():
        lane.catch_up()
        if lane.size > lane.bound and suits_annealing(lane.workload, lane.bound):
            next(annealing)
        else:
            lane.rest()
