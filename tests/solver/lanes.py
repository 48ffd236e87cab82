"""Lanes on graphs that are small enough for brute force."""

import math
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count

import numpy as np
from hypothesis import reject

from metric_repair.core.problem import Problem
from metric_repair.core.verifier import verify_support
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Rows
from metric_repair.solver.scoreboard import Scoreboard
from metric_repair.solver.workload import Workload
from tests import reference
from tests.strategies import graphs_and_digraphs, hard_modes, problems

hard_problems = problems(graphs_and_digraphs(), hard_modes)


class HaltAfter(threading.Event):
    """Becomes set when it has been looked at so many times."""

    def __init__(self, looks):
        super().__init__()
        self.looks, self.counter = looks, count()

    def is_set(self):
        return next(self.counter) >= self.looks


def lane_for(graph, mode, looks=math.inf):
    return lane_of(Problem(graph, mode), looks)


def lane_of(problem, looks=math.inf):
    workload = replace(Workload.of(problem), interpreted=False)
    if not len(workload.heavy) or not verify_support(problem, problem.unlocked):
        reject()
    return Lane(workload, Scoreboard(workload.first_cover(), 0), HaltAfter(looks), 0, 0)


def in_a_thread(function, *arguments):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


def is_cover(problem, mask):
    cycles, edges = reference.broken_cycles(problem.graph, problem.noise), np.flatnonzero(mask).tolist()
    return problem.locked.isdisjoint(edges) and reference.covers(cycles, edges, problem.mode)


def optimum(problem):
    return reference.optimum(problem.graph, problem.mode, problem.noise, problem.locked)


def as_rows(sets):
    return Rows.listing(sets)


def as_sets(rows):
    return [frozenset(part.tolist()) for part in np.split(rows.edges, rows.start[1:])[:-1]]
