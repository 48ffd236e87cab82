"""The usual way to the nearest metric in L2 (Brickell, Dhillon, Sra and Tropp), compiled, as a baseline."""

import math
import time
from typing import NamedTuple

import numpy as np
from numba import njit
from scipy.sparse.csgraph import csgraph_from_dense, floyd_warshall

_SWEEPS_BETWEEN_TESTS = 2
_END = 2**62


class Fixed(NamedTuple):
    distance: float
    lower_bound: float
    sweeps: int
    seconds: float


def fix_triangles(table: np.ndarray, gap: float) -> Fixed:
    """Sweep until the shortest paths are within the gap of the dual bound. That test is not charged to the time."""
    pairs, weights = np.triu_indices(len(table), 1), table.copy()
    room = 3 * math.comb(len(table), 3) + 1
    old, new = ((np.empty(room, np.int64), np.empty(room)) for _ in range(2))
    old[0][0], sweeps, seconds = _END, 0, 0.0
    _sweep(np.zeros((0, 0)), *old, *new)  # Compiles it.
    while True:
        started = time.perf_counter()
        for _ in range(_SWEEPS_BETWEEN_TESTS):
            _sweep(weights, *old, *new)
            old, new, sweeps = new, old, sweeps + 1
        seconds += time.perf_counter() - started
        falls = (table - weights)[pairs]
        bound = falls @ table[pairs] / np.linalg.norm(falls)
        upper = np.triu(np.maximum(weights, 0))
        metric = floyd_warshall(csgraph_from_dense(upper + upper.T, null_value=np.inf))
        distance = np.linalg.norm((metric - table)[pairs])
        if bound >= distance * (1 - gap):
            return Fixed(distance, bound, sweeps, seconds)


@njit(cache=True)
def _sweep(weights, old_keys, old_duals, keys, duals):
    """Project onto each side of each triangle. Only the duals above zero are stored, in the order of their use."""
    count, read, written = len(weights), 0, 0
    for i in range(count):
        for j in range(i + 1, count):
            ij = weights[i, j]
            for k in range(j + 1, count):
                ik, jk, key = weights[i, k], weights[j, k], 3 * ((i * count + j) * count + k)
                if old_keys[read] > key + 2 and 2 * max(ij, ik, jk) <= ij + ik + jk:
                    continue
                for side in range(3):
                    dual = 0.0
                    if old_keys[read] == key + side:
                        dual, read = old_duals[read], read + 1
                    step = max(-dual, (ij - ik - jk) / 3)
                    ij, ik, jk = ik + step, jk + step, ij - step
                    if dual + step > 0:
                        keys[written], duals[written], written = key + side, dual + step, written + 1
                weights[i, k], weights[j, k] = ik, jk
            weights[i, j] = ij
    keys[written] = _END
