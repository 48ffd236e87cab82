"""Broken cycles as the rows of a hitting-set problem."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from metric_repair.core.types import Floats, Indices, Mask

Narrow = NDArray[np.uint32]  # Unsigned indices spare compiled loops the test for negative ones.


@dataclass(frozen=True, eq=False)
class Rows:
    """Every cover holds ``needs[i]`` of ``edges[start[i]:start[i + 1]]``, for each row i. No row is empty."""

    start: Indices = field(default_factory=lambda: np.zeros(1, np.int64))
    edges: Narrow = field(default_factory=lambda: np.zeros(0, np.uint32))
    needs: Indices = field(default_factory=lambda: np.zeros(0, np.int64))  # One for a cycle, more for a stronger row.

    @classmethod
    def of(cls, lengths: Indices, edges: Narrow, needs: Indices) -> "Rows":
        return cls(np.concatenate([[0], np.cumsum(lengths)]), edges, needs)

    @classmethod
    def listing(cls, rows: Sequence[Sequence[int]]) -> "Rows":
        """Rows that need one edge each."""
        lengths = np.array([len(row) for row in rows], np.int64)
        return cls.of(lengths, np.array([edge for row in rows for edge in row], np.uint32), np.ones_like(lengths))

    @classmethod
    def joined(cls, parts: Sequence["Rows"]) -> "Rows":
        if not parts:
            return cls()
        columns = zip(*((part.lengths, part.edges, part.needs) for part in parts), strict=True)
        return cls.of(*map(np.concatenate, columns))

    def __len__(self) -> int:
        return len(self.start) - 1

    @property
    def lengths(self) -> Indices:
        return np.diff(self.start)

    @cached_property
    def keys(self) -> NDArray[np.uint64]:
        """A hash of each row that ignores the order of its edges."""
        mixed = (self.edges + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
        mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
        return np.add.reduceat(mixed ^ (mixed >> np.uint64(29)), self.start[:-1]) + self.needs.astype(np.uint64)

    @property
    def first_edges(self) -> Narrow:
        return self.edges[self.start[:-1]]

    def slacks(self, shares: Floats | Mask) -> Floats:
        """How far the shares of each row's edges exceed its need."""
        return np.add.reduceat(shares[self.edges], self.start[:-1], dtype=np.float64) - self.needs

    def where(self, kept: Mask) -> "Rows":
        lengths = self.lengths
        return Rows.of(lengths[kept], self.edges[np.repeat(kept, lengths)], self.needs[kept])

    def within(self, allowed: Mask) -> "Rows":
        """The same needs, to be met by the allowed edges alone."""
        kept = allowed[self.edges]
        return Rows(np.concatenate([[0], np.cumsum(kept)])[self.start], self.edges[kept], self.needs)

    def extended(self, more: "Rows") -> "Rows":
        """These rows in their order, then those of ``more`` that are new."""
        keys, first = np.unique(more.keys, return_index=True)
        known = np.sort(self.keys)
        new = np.zeros(len(more), np.bool_)
        new[first] = np.searchsorted(known, keys, "left") == np.searchsorted(known, keys, "right")
        result = Rows.joined([self, more.where(new)])
        result.__dict__["keys"] = np.concatenate([self.keys, more.keys[new]])
        return result

    def compacted(self) -> tuple[Indices, "Rows"]:
        """The edges that occur, and the same rows in terms of positions in that list."""
        occurs = np.zeros(int(self.edges.max(initial=0)) + 1, np.bool_)
        occurs[self.edges] = True
        position = np.cumsum(occurs, dtype=np.uint32) - np.uint32(1)
        return np.flatnonzero(occurs), Rows(self.start, position[self.edges], self.needs)
