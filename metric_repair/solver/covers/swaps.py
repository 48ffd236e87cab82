"""The compiled local search for a small hitting set: swaps guided by row weights, as in NuMVC and RWLS."""

from typing import NamedTuple

import numpy as np

from metric_repair.core.compiled import Kernel, inner_subroutine, subroutine
from metric_repair.core.types import Indices, Mask
from metric_repair.solver.covers.chance import next_random
from metric_repair.solver.rows import Narrow

_SAMPLES = 150  # The edge to drop is the best of this many.
_EDGES_IN_CACHE, _WORST_CACHE_PENALTY = 20_000, 15
_FLIP_WORK, _ROW_WORK, _REWEIGHT_WORK, _SET_UP_WORK = 20, 2, 4, 4


class WeightedRows(NamedTuple):
    start: Indices
    edges: Narrow
    weight: Indices


class _Pool(NamedTuple):
    """A set of small numbers that can be added to, taken from and sampled at once. ``size`` has one element."""

    members: Indices
    place: Indices
    size: Indices


class _State(NamedTuple):
    first: Indices  # rows_at[first[e]:first[e + 1]] hold edge e.
    rows_at: Narrow
    hits: Narrow  # How many chosen edges each row has.
    hitter: Narrow  # The XOR of those edges: the edge itself if it is alone.
    score: Indices  # The weight that a flip of the edge would gain (or lose, if chosen).
    flipped_at: Indices
    missed: _Pool  # Rows.
    picked: _Pool  # The chosen edges.


@Kernel
def swap_search(rows: WeightedRows, chosen: Mask, best: Mask, goal: int, work_limit: int, seed: int) -> int:
    """Extend ``chosen`` to a hitting set, strip it, and swap edges to shrink it until the goal or the work limit.

    Rows that stay missed gain weight, which pushes the search out of local optima. Updates the weights and
    ``chosen``, writes the smallest hitting set seen to ``best``, and returns the work done.
    """
    state, edge_count = _initial_state(rows, chosen), len(chosen)
    for edge in range(edge_count):
        best[edge] = chosen[edge]
    unsaved, unsaved_count = np.zeros(edge_count, np.int64), 0  # Flipped since the best was saved.
    best_size, saved_at, step, work = edge_count + 2, 0, 0, 0
    unstripped, added, random = edge_count, -1, seed
    while True:
        step, random, size, flip = step + 1, next_random(random), state.picked.size[0], -1
        if state.missed.size[0] == 0:
            while unstripped and flip < 0 and size > goal:
                unstripped -= 1
                edge = (unstripped + seed) % edge_count
                if chosen[edge] and state.score[edge] == 0:
                    flip = edge
            if flip < 0:
                for edge in unsaved[:unsaved_count]:
                    best[edge] = chosen[edge]
                best_size, saved_at, unsaved_count = size, step - 1, 0
        if flip < 0 and best_size <= edge_count and (best_size <= max(goal, 1) or work >= work_limit):
            return work + _SET_UP_WORK * (len(rows.edges) + edge_count)

        if flip < 0 and size >= best_size - 1:
            flip, random = _cheapest_to_drop(state, added, random)
            work += _SAMPLES * min(_WORST_CACHE_PENALTY, 1 + size // _EDGES_IN_CACHE)
        elif flip < 0:
            added = flip = _best_to_add(rows, state, step, random)
        if state.flipped_at[flip] <= saved_at:
            unsaved[unsaved_count] = flip
            unsaved_count += 1
        state.flipped_at[flip], chosen[flip] = step, not chosen[flip]
        work += _flip(rows, state, flip, chosen[flip])
        if chosen[flip] and best_size <= edge_count:
            work += _weigh_missed_rows(rows, state)


@subroutine
def _initial_state(rows: WeightedRows, chosen: Mask) -> _State:
    start, edges, weight = rows
    row_count, edge_count = len(weight), len(chosen)
    first = np.zeros(edge_count + 2, np.int64)
    for edge in edges:
        first[edge + 2] += 1
    for edge in range(edge_count):
        first[edge + 2] += first[edge + 1]
    rows_at = np.zeros(len(edges), np.uint32)
    hits, hitter = np.zeros(row_count, np.uint32), np.zeros(row_count, np.uint32)
    score, missed, picked = np.zeros(edge_count, np.int64), _new_pool(row_count), _new_pool(edge_count)
    for row in range(row_count):
        for edge in edges[start[row] : start[row + 1]]:
            rows_at[first[edge + 1]] = row
            first[edge + 1] += 1
            if chosen[edge]:
                hits[row] += 1
                hitter[row] ^= edge
        if hits[row] == 1:
            score[hitter[row]] += weight[row]
        elif hits[row] == 0:
            _put(missed, row)
            _credit(rows, score, row, weight[row])
    for edge in range(edge_count):
        if chosen[edge]:
            _put(picked, edge)
    return _State(first, rows_at, hits, hitter, score, np.zeros(edge_count, np.int64), missed, picked)


@inner_subroutine
def _cheapest_to_drop(state: _State, just_added: int, random: int) -> tuple[int, int]:
    score, flipped_at, size, flip = state.score, state.flipped_at, state.picked.size[0], -1
    for sample in range(min(size, _SAMPLES)):
        random = next_random(random)
        edge = state.picked.members[sample if size <= _SAMPLES else (random * size) >> 32]
        if (
            flip < 0
            or flip == just_added
            or (edge != just_added and (score[edge], flipped_at[edge]) < (score[flip], flipped_at[flip]))
        ):
            flip = edge
    return flip, random


@inner_subroutine
def _best_to_add(rows: WeightedRows, state: _State, step: int, random: int) -> int:
    """The edge of a random missed row that gains the most, and among those the one left alone for longest."""
    score, flipped_at, flip = state.score, state.flipped_at, -1
    row = state.missed.members[(random * state.missed.size[0]) >> 32]
    for edge in rows.edges[rows.start[row] : rows.start[row + 1]]:
        just_dropped = flipped_at[edge] == step - 1 and step > 1
        if not just_dropped and (flip < 0 or (score[edge], flipped_at[flip]) > (score[flip], flipped_at[edge])):
            flip = np.int64(edge).item()
    return np.int64(rows.edges[rows.start[row]]).item() if flip < 0 else flip


@inner_subroutine
def _flip(rows: WeightedRows, state: _State, edge: int, adds: bool) -> int:
    first, rows_at, hits, hitter, score, _, missed, picked = state
    own_score, weight = score[edge], rows.weight
    if adds:
        _put(picked, edge)
        for row in rows_at[first[edge] : first[edge + 1]]:
            if hits[row] == 1:
                score[hitter[row]] -= weight[row]
            elif hits[row] == 0:
                _take(missed, row)
                _credit(rows, score, row, -weight[row])
            hits[row] += 1
            hitter[row] ^= edge
    else:
        _take(picked, edge)
        for row in rows_at[first[edge] : first[edge + 1]]:
            hits[row] -= 1
            hitter[row] ^= edge
            if hits[row] == 1:
                score[hitter[row]] += weight[row]
            elif hits[row] == 0:
                _put(missed, row)
                _credit(rows, score, row, weight[row])
    score[edge] = own_score
    return _FLIP_WORK + _ROW_WORK * (first[edge + 1] - first[edge])


@inner_subroutine
def _weigh_missed_rows(rows: WeightedRows, state: _State) -> int:
    for row in state.missed.members[: state.missed.size[0]]:
        rows.weight[row] += 1
        _credit(rows, state.score, row, 1)
    return _REWEIGHT_WORK * state.missed.size[0]


@inner_subroutine
def _credit(rows: WeightedRows, score: Indices, row: int, amount: int) -> None:
    for edge in rows.edges[rows.start[row] : rows.start[row + 1]]:
        score[edge] += amount


@subroutine
def _new_pool(capacity: int) -> _Pool:
    return _Pool(np.zeros(capacity, np.int64), np.zeros(capacity, np.int64), np.zeros(1, np.int64))


@inner_subroutine
def _put(pool: _Pool, member: int) -> None:
    pool.members[pool.size[0]], pool.place[member] = member, pool.size[0]
    pool.size[0] += 1


@inner_subroutine
def _take(pool: _Pool, member: int) -> None:
    pool.size[0] -= 1
    moved = pool.members[pool.size[0]]
    pool.members[pool.place[member]], pool.place[moved] = moved, pool.place[member]
