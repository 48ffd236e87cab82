"""The smallest hitting set of some rows, from the MaxSAT solver RC2.

It raises its bound by one for each set of assumptions that it refutes, and needs no relaxation. So it is quick where
rows are short and the relaxation is far off, which is where HiGHS is slow.
"""

from collections.abc import Callable
from itertools import combinations, pairwise

from metric_repair.solver.bounds.shrinking import Row, Shrunk
from metric_repair.solver.rows import Rows


def smallest_by_cores(rows: Rows, _go_on: Callable[[int], bool]) -> set[int]:
    """Mantel's rows are left out, so the set may be too small for them. It cannot be stopped: call it in a worker."""
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    edges, spans = rows.edges.tolist(), zip(pairwise(rows.start.tolist()), rows.needs.tolist(), strict=True)
    sets = [(edges[first:last], last - first - need + 1) for (first, last), need in spans]
    shrunk = Shrunk(Row(part) for row, size in sets if size in (2, len(row)) for part in combinations(row, size))
    left = sorted(shrunk.edges)
    variable, formula = {edge: place + 1 for place, edge in enumerate(left)}, WCNF()
    formula.extend([variable[edge] for edge in row] for row in shrunk.rows)
    for number in variable.values():
        formula.append([-number], weight=1)
    with RC2(formula, solver="g4", adapt=True, exhaust=True, minz=True, trim=3) as solver:
        return shrunk.restored({left[number - 1] for number in solver.compute() if number > 0})
