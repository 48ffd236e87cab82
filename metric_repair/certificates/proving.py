"""The evidence for a repair's lower bound: what its run left behind, improved for as long as there is time."""

import threading
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np

from metric_repair.certificates.branching import Search
from metric_repair.certificates.cases import Case
from metric_repair.certificates.pool import Pool
from metric_repair.certificates.solver_rows import case_from, relaxed
from metric_repair.core.budget import Budget
from metric_repair.core.cycles import worst_cycles
from metric_repair.core.repair import Repair

_SEARCH_SHARE = 0.5  # Of the time. The rest is for justifying the solver's rows, and for writing.
_POLL_SECONDS = 0.02
_SMALL_EDGES = 3_000  # The simplex method can do all the work, and gives shares that a reader can follow.
_MANY_ROWS, _WIDE_GAP = 3_000, 0.01  # With both, it would use up the time and gain next to nothing.


class Proof(NamedTuple):
    repair: Repair
    pool: Pool
    case: Case

    @property
    def bound(self) -> int:
        return self.case.bound


def prove(repair: Repair, budget: Budget) -> Proof:
    """However soon the budget ends, the proof is valid, and holds what the run itself has found."""
    pool = Pool(repair.problem)
    case = _from_the_run(repair, pool)
    small = repair.original.edge_count <= _SMALL_EDGES
    if repair.problem.freedom.rises and (case.bound < repair.size or (small and repair.shares)):
        halt, searching = threading.Event(), budget.for_work(_SEARCH_SHARE)
        with ThreadPoolExecutor(1) as thread:
            try:
                if not searching.expired():
                    future = thread.submit(_improved, repair, pool, case, small, halt)
                    while wait([future], _POLL_SECONDS).not_done and not searching.expired():
                        pass
                    halt.set()
                    case = future.result()
            finally:
                halt.set()
    return Proof(repair, pool, case.simplified(pool, case.bound))


def _from_the_run(repair: Repair, pool: Pool) -> Case:
    problem, cycles = repair.problem, list(repair.cycles)
    if not problem.freedom.rises:  # Each heavy edge has to fall.
        cycles = worst_cycles(problem, repair.changed)
    places = {pool.add({"cycle": list(cycle.vertices)}) for cycle in cycles}
    rows = np.array(sorted(place for place in places if place is not None), np.int64)
    case = Case.of(pool, {}, rows, np.ones(len(rows)))
    return _stronger(case, case_from(pool, repair.shares)) if repair.shares else case


def _improved(repair: Repair, pool: Pool, case: Case, small: bool, halt: threading.Event) -> Case:
    if not small:
        if not repair.shares and (shares := relaxed(repair.problem, halt)):
            case = _stronger(case, case_from(pool, shares))
        gap = 1 - case.bound / repair.size
        if not gap or halt.is_set() or (len(case.rows) > _MANY_ROWS and gap > _WIDE_GAP):
            return case
    search = Search(pool, case, repair.size, halt)
    search.run()
    return search.best


def _stronger(first: Case, second: Case) -> Case:
    return second if second.bound > first.bound else first
