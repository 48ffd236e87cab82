"""The values that a file lists, and the one way from those to a graph."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import Scale
from metric_repair.core.types import Floats, Indices, Mask
from metric_repair.core.wording import counted
from metric_repair.formats.limits import check_size
from metric_repair.formats.options import SYMMETRIZE, ChoiceNeeded, Options
from metric_repair.formats.text.numerals import spell

_ROUNDING = 1e-6  # Two values of one pair may differ by this share: a little more than single precision leaves.
_NOISE = 1e-14  # Or by this share of the largest value, which matters next to zero.


@dataclass(kw_only=True)
class Listing:
    """Values as they stand in the input: NaN or infinity for no edge, and a pair may occur any number of times.

    An *entry* is a position in the flattened ``values``.
    """

    labels: Sequence[Hashable]
    values: Floats  # One for each pair in ``ends``; a square matrix if there are no ``ends``.
    ends: tuple[Indices, Indices] | None = None
    shape: str  # For `describe`, such as "lower triangle".
    place: Callable[[int], str]  # Where an entry stands, such as "Line 3".
    # The file again, with new values for some entries; None where it has no place for them.
    rewrite: Callable[[Indices, Floats], bytes | None] | None = None
    can_omit: bool = False  # Whether ``rewrite`` takes NaN for no edge.
    positions: Floats | None = None
    notes: list[str] = field(default_factory=list)

    def pairs(self, entries: Indices) -> tuple[Indices, Indices]:
        if self.ends is None:
            return np.divmod(entries, len(self.labels))
        return self.ends[0][entries], self.ends[1][entries]

    def name(self, entry: int) -> str:
        first, second = self.pairs(np.array([entry]))
        return f"{self.labels[first[0]]}–{self.labels[second[0]]}"

    def distances(self, zeros: str | None) -> Mask:
        """Which entries count as the length of an edge; in the shape of ``values``."""
        usable = np.isfinite(self.values)
        if zeros == "missing":
            usable &= self.values != 0
        if self.ends is not None:
            return usable & (self.ends[0] != self.ends[1])
        np.fill_diagonal(usable, False)
        if (filler := self.filler) is not None:
            usable &= ~filler
        return usable

    def has_zeros(self) -> bool:
        zeros = self.values == 0
        return _count(zeros) > (0 if self.ends else _count(zeros.diagonal())) and bool(
            self.distances(None)[zeros].any()
        )

    @cached_property
    def filler(self) -> Mask | None:
        """A triangle that holds nothing but zeros, while the other one holds distances."""
        below = np.tri(len(self.labels), k=-1, dtype=np.bool_)
        positive = (self.values > 0) & (self.values < np.inf)
        lower, upper = (positive & below).any(), (positive & below.T).any()
        return None if lower == upper else below.T if lower else below


class _Pairs(NamedTuple):
    """Each pair of vertices once."""

    u: Indices
    v: Indices
    first: Floats  # The first value that is listed for it.
    disputed: Indices  # The pairs whose values differ,
    values: Floats  # all of their values, pair after pair,
    starts: Indices  # and where each pair's values start.


def build_graph(listing: Listing, options: Options, origin: object = None) -> Graph:
    check_size(vertices=len(listing.labels))
    _refuse_negatives(listing)
    usable = listing.distances(options.zeros)
    notes = [*listing.notes, *_ignored(listing)]
    pairs = _matrix_pairs(listing, usable, notes) if listing.ends is None else _listed_pairs(listing, usable)
    check_size(edges=len(pairs.first))
    weights = pairs.first
    if len(pairs.disputed):
        weights[pairs.disputed] = _settle(listing, usable, pairs, options, notes)
    weights += 0.0  # No negative zero.
    if options.zeros is None and (zeros := _count(weights == 0)):
        notes.append(
            f"{counted(zeros, 'zero')} between different vertices counted as distance 0. "
            "If a zero means no edge, use --zeros missing."
        )
    for array in (pairs.u, pairs.v, weights):
        array.flags.writeable = False  # So that the graph need not copy it.
    positions = listing.positions if listing.positions is not None and np.isfinite(listing.positions).all() else None
    return Graph(
        tuple(listing.labels), pairs.u, pairs.v, weights, positions=positions, notes=tuple(notes), origin=origin
    )


def _refuse_negatives(listing: Listing) -> None:
    entries = np.flatnonzero(listing.values < 0)
    first, second = listing.pairs(entries)
    for entry in entries[first != second][:1].tolist():
        raise InputError(
            f"{listing.place(entry)}: {listing.name(entry)} has the negative weight "
            f"{spell(listing.values.flat[entry])}. A distance is zero or more; for no edge, leave it out."
        )


def _ignored(listing: Listing) -> list[str]:
    notes, values = [], listing.values
    own = values.diagonal() if listing.ends is None else values[listing.ends[0] == listing.ends[1]]
    if count := _count(np.isfinite(own) & (own != 0)):
        where = "on the diagonal" if listing.ends is None else "from a vertex to itself"
        notes.append(f"Ignored {counted(count, 'non-zero value')} {where}.")
        if len(own) > 2 and own[0] in (1, 100) and (own == own[0]).all() and not (values > own[0]).any():
            notes.append("These values look like similarities. Metric repair needs distances: small means close.")
    if count := _count(values == np.inf) - _count(own == np.inf):
        notes.append(f"Read {counted(count, 'infinite value')} as no edge.")
    if listing.ends is not None and (count := _count(np.isnan(values)) - _count(np.isnan(own))):
        notes.append(f"Left out {counted(count, 'pair')} with no weight.")
    if listing.ends is None and (filler := listing.filler) is not None and (values[filler] == 0).any():
        notes.append(f"The {'upper' if filler[0, 1] else 'lower'} triangle holds only zeros and was taken as filler.")
    return notes


def _matrix_pairs(listing: Listing, usable: Mask, notes: list[str]) -> _Pairs:
    present = np.triu(usable | usable.T)
    has_upper, has_lower = usable[present], usable.T[present]
    upper, lower = listing.values[present], listing.values.T[present]
    if has_upper.any() and has_lower.any() and (count := _count(has_upper != has_lower)):
        notes.append(f"For {counted(count, 'pair')} only one direction has a value, and that value was used.")
    disputed = np.flatnonzero(has_upper & has_lower & (upper != lower))
    values = np.column_stack([upper[disputed], lower[disputed]]).ravel()
    np.copyto(upper, lower, where=~has_upper)
    del lower
    vertices = np.arange(len(present))
    u, v = np.repeat(vertices, present.sum(axis=1)), np.broadcast_to(vertices, present.shape)[present]
    return _Pairs(u, v, upper, disputed, values, np.arange(0, len(values), 2))


def _listed_pairs(listing: Listing, usable: Mask) -> _Pairs:
    u, v = listing.pairs(np.flatnonzero(usable))
    values = listing.values[usable]
    _, firsts, group = np.unique(pair_keys(u, v), return_index=True, return_inverse=True)
    kept = np.sort(firsts)
    pair = np.searchsorted(kept, firsts)[group]  # Pairs are numbered in the order in which they first appear.
    disputed = np.unique(pair[values != values[kept][pair]])
    entries = np.flatnonzero(np.isin(pair, disputed))
    entries = entries[np.argsort(pair[entries], kind="stable")]
    return _Pairs(u[kept], v[kept], values[kept], disputed, values[entries], np.searchsorted(pair[entries], disputed))


def pair_keys(u: Indices, v: Indices) -> Indices:
    """One number for each pair, the same in both directions."""
    return np.minimum(u, v) << 32 | np.maximum(u, v)


def _is_rounding(low: Floats, high: Floats, largest: float) -> Mask:
    """Whether two values of one pair differ by no more than arithmetic leaves behind. Integers never do."""
    whole = (low == np.rint(low)) & (high == np.rint(high)) & (high < 2**53)
    return (high - low <= np.maximum(_ROUNDING * high, min(_NOISE * largest, 1e-14))) & ~whole


def _settle(listing: Listing, usable: Mask, pairs: _Pairs, options: Options, notes: list[str]) -> Floats:
    """One weight for each pair whose values differ."""
    low, high = np.minimum.reduceat(pairs.values, pairs.starts), np.maximum.reduceat(pairs.values, pairs.starts)
    count = counted(len(low), "pair")
    if options.symmetrize is None:
        real = ~_is_rounding(low, high, pairs.first.max())
        if real.any():
            worst = pairs.disputed[np.argmax(np.where(real, high - low, 0))]
            raise _conflict(listing, usable, pairs.u[worst], pairs.v[worst], _count(real))
        notes.append(f"The values of {count} differ only by rounding. The first of each was used.")
        return pairs.first[pairs.disputed]
    notes.append(f"Took the {options.symmetrize} of the differing values of {count}.")
    if options.symmetrize != "mean":
        return low if options.symmetrize == "min" else high
    scale = Scale.of(pairs.values)  # In whole units, the mean of 0.1 and 0.2 is exactly 0.15.
    sizes = np.diff(pairs.starts, append=len(pairs.values))
    means = np.add.reduceat(scale.to_units(pairs.values), pairs.starts) / sizes
    return scale.to_weights(means) if scale.exact else means


def _conflict(listing: Listing, usable: Mask, u: int, v: int, count: int) -> ChoiceNeeded:
    if listing.ends is None:
        entries, problem = np.array([u * len(usable) + v, v * len(usable) + u]), "The table is not symmetric"
    else:
        entries = np.flatnonzero(usable & (pair_keys(*listing.ends) == pair_keys(np.array([u]), np.array([v]))))
        problem = "Edges are listed with conflicting weights"
    values = listing.values.flat[entries]
    sides = [
        f"{listing.name(entry)} is {spell(listing.values.flat[entry])} ({_lower_first(listing.place(entry))})"
        for entry in sorted(entries[[values.argmin(), values.argmax()]].tolist())
    ]
    reason = f"{problem} ({counted(count, 'pair')}). The worst: {sides[0]}, but {sides[1]}."
    return ChoiceNeeded(reason, "symmetrize", SYMMETRIZE)


def _lower_first(text: str) -> str:
    return text[:1].lower() + text[1:]


def _count(mask: Mask) -> int:
    return int(np.count_nonzero(mask))
