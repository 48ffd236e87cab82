"""Random numbers for the compiled searches."""

import numpy as np

from metric_repair.core.compiled import inner_subroutine
from metric_repair.core.types import Indices

ROOM_BITS = 12
NO_ROOM = np.zeros(2**ROOM_BITS, np.int64)

_CHANCE_OF_A_SWAP = 0.7


def rooms_at(heat: float) -> Indices:
    """A table to draw from: how many edges may replace one. Each beyond the first has the chance ``heat``."""
    chances = (np.arange(len(NO_ROOM)) + 0.5) / len(NO_ROOM) / _CHANCE_OF_A_SWAP
    return np.where(chances < 1, 1 + np.log(chances) // np.log(heat), 0).astype(np.int64)


@inner_subroutine
def next_random(random: int) -> int:
    """A linear congruential generator of 32 bits."""
    return (random * 1664525 + 1013904223) & 0xFFFFFFFF
