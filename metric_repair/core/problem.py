"""The problem, stated once: is this cycle broken, and which of its edges may mend it?"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.modes import FREEDOMS, Freedom, Mode, as_mode
from metric_repair.core.numbers import Rule
from metric_repair.core.types import Floats, Indices, Mask

if TYPE_CHECKING:
    from metric_repair.core.cycles import BrokenCycle


@dataclass(frozen=True, eq=False)
class Problem:
    """Make ``graph`` a metric, within its tolerance and the ``noise``, by changes that the ``mode`` allows.

    The noise is the share by which each weight may be off. ``locked`` edges keep their weight.
    """

    graph: Graph
    mode: Mode = "general"
    noise: float = field(default=0.0, kw_only=True)
    locked: frozenset[int] = field(default=frozenset(), kw_only=True)

    def __post_init__(self) -> None:
        as_mode(self.mode)
        if not isinstance(self.noise, int | float | np.number) or not 0 <= self.noise < 1:
            raise InputError(f"The noise must be a share from 0 to below 1, such as 0.05 for 5%, not {self.noise!r}.")

    def about(self, graph: Graph) -> "Problem":
        """The same question, asked of the same edges with other weights."""
        return replace(self, graph=graph)

    @cached_property
    def rule(self) -> Rule:
        return Rule(self.graph.scale, self.graph.tolerance, float(self.noise))

    @cached_property
    def limits(self) -> Floats:
        """A path breaks edge ``e`` exactly when its length in units is below ``limits[e]``."""
        limits = self.rule.limit(self.graph.units)
        limits.flags.writeable = False
        return limits

    @property
    def freedom(self) -> Freedom:
        return FREEDOMS[self.mode]

    @cached_property
    def unlocked(self) -> Mask:
        return ~self.graph.mask(self.locked)

    @cached_property
    def may_fall(self) -> Mask:
        return self.unlocked & self.freedom.falls

    @cached_property
    def may_rise(self) -> Mask:
        return self.unlocked & self.freedom.rises

    def menders(self, cycle: "BrokenCycle") -> tuple[int, ...]:
        """The edges of a broken cycle that may mend it. A cover holds one of them for every broken cycle."""
        heavy = (cycle.heavy,) if self.may_fall[cycle.heavy] else ()
        return (*heavy, *(edge for edge in cycle.light if self.may_rise[edge]))

    def still_to_cover(self, heavy: Indices, support: Mask) -> Indices:
        """Those of the heavy edges that the support cannot simply lower, so that their detours have to rise."""
        return heavy[~(support[heavy] & self.may_fall[heavy])]

    def allows(self, weights: Floats) -> bool:
        """Whether every weight has moved only in a way that it may."""
        old = self.graph.weights
        return not ((weights < old) & ~self.may_fall).any() and not ((weights > old) & ~self.may_rise).any()
