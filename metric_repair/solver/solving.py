"""One run of the solver, from the first cover to the final weights."""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from dataclasses import replace

from metric_repair.core.budget import working_clock
from metric_repair.core.steps import Outcome, Run
from metric_repair.solver.bounds.disjoint_cycles import Packing
from metric_repair.solver.deadline import Deadline
from metric_repair.solver.lane import Lane
from metric_repair.solver.preparation import compile_kernels
from metric_repair.solver.scoreboard import MAIN_LANES, Scoreboard
from metric_repair.solver.second_opinions import give_second_opinions
from metric_repair.solver.separation import MOST_HEAVY_EDGES
from metric_repair.solver.strategies import find_covers, lend_a_hand, prove_bounds, solve_directly
from metric_repair.solver.weights import nearest_units
from metric_repair.solver.workload import Workload

_POLL_SECONDS = 0.02
_REPORT_SECONDS = 0.5
_POOR_RATIO, _MOMENTS = 3, 3
_UNFINISHED_WEIGHTS = "The run ended before every raised weight had been moved back towards its original value."


def solve(run: Run) -> Outcome:
    """The smallest repair that the budget allows, with a proven lower bound. Weights must be free to rise."""
    deadline = Deadline(run.budget)
    workload = Workload.of(run.problem)
    if not len(workload.heavy):
        run.report(0, 0)
        return Outcome(run.graph.mask(), units=run.graph.units)

    deadline.time_check(workload)
    board = Scoreboard(workload.first_cover(), 1)
    run.report(board.best.size, board.bound)
    if workload.interpreted:
        _race(run, workload, board, [solve_directly], deadline)
    if not board.proven and deadline.allows_search():
        workload, started = replace(workload, interpreted=False), time.monotonic()
        compile_kernels(run.problem.mode, deadline.stopped)
        deadline.make_up_for_compiling(time.monotonic() - started)
        spare = (workload.spare_cores + 1) // 2  # The other spare cores serve the searches for rows.
        _race(run, workload, board, [find_covers, prove_bounds, give_second_opinions, *[lend_a_hand] * spare], deadline)
    if _POOR_RATIO * board.bound < board.best.size and board.bound < MOST_HEAVY_EDGES:
        # The search had no time for a bound. This cannot be stopped, and is over in a moment.
        lane = Lane(workload, board, threading.Event(), run.seed, 0)
        Packing(lane).with_effort(_MOMENTS * workload.work_between_checks)

    units, complete = nearest_units(workload, board.best.cover, deadline.for_weights(workload, board.best.size))
    changed = units != run.graph.units
    run.report(int(changed.sum()), board.bound)
    notes = () if complete else (_UNFINISHED_WEIGHTS,)
    return Outcome(changed, board.bound, units, finished=board.proven and complete, notes=notes, shares=board.shares)


def _race(
    run: Run, workload: Workload, board: Scoreboard, strategies: Sequence[Callable[[Lane], None]], deadline: Deadline
) -> None:
    """Run each strategy in a lane of its own. The caller's callbacks are called from the caller's thread alone."""
    if board.proven or deadline.search_over(workload, board.best.size):
        return
    halt = threading.Event()
    lanes = [Lane(workload, board, halt, run.seed, number) for number in range(len(strategies))]
    started = shown_at = now = time.monotonic()
    threads: set[int] = set()
    shown = (board.best.size, board.bound)
    with ThreadPoolExecutor(len(lanes), initializer=lambda: threads.add(threading.get_ident())) as pool:
        try:
            futures = [pool.submit(strategy, lane) for strategy, lane in zip(strategies, lanes, strict=True)]
            while wait(futures[:MAIN_LANES], _POLL_SECONDS, FIRST_EXCEPTION).not_done:
                before, now = now, time.monotonic()
                if working_clock.waits_for_any(threads):  # The annealing is compiled only when a graph calls for it.
                    deadline.make_up_for_compiling(now - before)
                    started += now - before
                deadline.time_search(now - started, max(lane.work for lane in lanes))
                failed = any(future.done() and future.exception() for future in futures)
                if failed or deadline.search_over(workload, board.best.size):
                    break
                if shown != (board.best.size, board.bound) or now > shown_at + _REPORT_SECONDS:
                    shown, shown_at = (board.best.size, board.bound), now
                    run.report(*shown)
        finally:
            halt.set()
    for future in futures:
        future.result()
