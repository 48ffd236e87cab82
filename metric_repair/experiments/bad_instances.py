"""The search for a bad instance, as Python offers it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING

from metric_repair.algorithms import Choice, as_algorithm, check_seed
from metric_repair.core.budget import Budget
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.display import SHOWN_ROWS
from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.modes import as_mode
from metric_repair.core.wording import counted
from metric_repair.experiments.hunting import Counterexample, Find, hunt
from metric_repair.long_runs import long_run

if TYPE_CHECKING:
    import pandas as pd

_MOST_VERTICES = 10  # Exhaustive search has to prove each OPT.


@dataclass(frozen=True, eq=False, repr=False)
class BadInstance:
    """The worst ``graph`` that came up. If the algorithm gave no repair for it, the ``ratio`` is infinite."""

    graph: Graph
    ratio: float
    note: str
    finished: bool  # False if the time limit or a stop ended the search.
    find: Find | None = None
    cycle: BrokenCycle | None = None  # That the support misses.

    def to_pandas(self) -> "pd.DataFrame":
        """The edges of the graph."""
        return self.graph.edge_table(None).to_pandas()

    def _repr_html_(self) -> str:
        return self.graph.edge_table(SHOWN_ROWS).html(self.note, () if self.finished else ["The search ended early."])

    def __str__(self) -> str:
        return self.note

    def __repr__(self) -> str:
        return f"<BadInstance: {self}>"


def find_bad_instance(
    algorithm: Choice,
    mode: str = "general",
    *,
    vertices: int = 6,
    tries: int = 500,
    seed: int = 0,
    time_limit: float | None = 60,
    stop: Callable[[], bool] | None = None,
) -> BadInstance | None:
    """Search small graphs for the one on which an algorithm is furthest from optimal. None if no broken one came up.

    A graph on which your own function gives no cover, raises an error or never ends is returned at once.

    Parameters
    ----------
    algorithm, mode, time_limit, stop : As for `metric_repair.repair`. The time limit is for the whole search.
    vertices : The most that a graph may have, from 3 to 10.
    tries, seed : How many graphs to try, and which.

    Examples
    --------
    >>> find_bad_instance("spc", vertices=4, tries=50).ratio > 1
    True
    >>> find_bad_instance(lambda G, mode: []).ratio
    inf
    """
    chosen, checked_mode = as_algorithm(algorithm), as_mode(mode)
    check_seed(seed)
    if not isinstance(vertices, Integral) or not 3 <= vertices <= _MOST_VERTICES:
        raise InputError(f"The vertices must be a whole number from 3 to {_MOST_VERTICES}, not {vertices!r}.")
    if not isinstance(tries, Integral) or tries < 1:
        raise InputError(f"The tries must be a whole number of one or more, not {tries!r}.")
    worst, tried = None, 0
    with long_run("Searching", stop) as run:
        budget = Budget(time_limit, run.stop)
        try:
            for worst in hunt(chosen, checked_mode, vertices=vertices, tries=tries, seed=int(seed), budget=budget):
                tried += 1
                run.standing, run.share = f"worst ratio {worst.ratio if worst else 1:.3g}", tried / tries
        except Counterexample as found:
            return BadInstance(found.graph, math.inf, found.note, True, cycle=found.cycle)
    if worst is None:
        return None
    note = f"{chosen.name} changes {counted(worst.repair.size, 'edge')} where {len(worst.optimal)} would do"
    if worst.ratio == 1:
        note = f"{chosen.name} was optimal on all {counted(tried, 'graph')} tried"
    return BadInstance(worst.repair.original, worst.ratio, f"{note}: ratio {worst.ratio:.3g}", tried == tries, worst)
