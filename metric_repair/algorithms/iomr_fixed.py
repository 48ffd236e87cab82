"""IOMR-fixed: one sweep over the matrix that raises each entry as far as the triangles seen so far demand.

Due to Gilbert and Jain. It takes cubic time, and can change about n/2 times OPT entries (appendix C.2 of the paper).
"""

from collections.abc import Iterator

from metric_repair.algorithms.shared.algorithm import Algorithm
from metric_repair.algorithms.shared.narration import ask, show_units
from metric_repair.algorithms.shared.working_matrix import WorkingMatrix
from metric_repair.core.steps import Guarantee, Run, Step, Steps
from metric_repair.core.wording import counted

_PSEUDOCODE = {
    "start": "D ← the matrix of weights",
    "column": "for each column k:",
    "row": "  for each row i:",
    "triangle": "    j ← the j < i with the largest D[i,j] − D[j,k]",
    "test": "    if D[i,k] is less than that:",
    "raise": "      D[i,k] ← D[k,i] ← D[i,j] − D[j,k]",
    "return": "return D",
}
_GUARANTEE = Guarantee(None, "None: on some tables it changes about n/2 times as many entries as OPT.")


def _steps(run: Run) -> Steps:
    table = WorkingMatrix(run.graph)
    units, limit, count = table.units, run.problem.rule.limit, run.graph.vertex_count
    for column in range(count):
        if run.budget.expired():
            return table.outcome(run, _GUARANTEE, finished=False)
        passed: list[int] = []
        raised = 0
        for row in range(1, count):
            if row == column:
                continue
            via = int((units[row, :row] - units[column, :row]).argmax())
            if units[row, column] + units[column, via] >= limit(units[row, via]):
                passed.append(row)
                continue
            if run.watched:
                yield from _narrate_raise(table, row, column, via, first=not raised)
            units[row, column] = units[column, row] = units[row, via] - units[column, via]
            raised += 1
        if run.watched and passed:
            yield _narrate_passed(table, passed, column, first=not raised)
    return table.outcome(run, _GUARANTEE, finished=True)


def _narrate_raise(table: WorkingMatrix, row: int, column: int, via: int, first: bool) -> Iterator[Step]:
    graph, (edge, other), heavy = table.graph, table.along(row, column, via), table.along(row, via)
    wanted = table.units[row, via] - table.units[column, via]
    old, side, long = (show_units(graph, table.units[pair]) for pair in ((row, column), (column, via), (row, via)))
    yield Step(
        "triangle",
        f"In column {graph.labels[column]}, a triangle is broken: {table.name(row, via)} is {long}, "
        f"but the way through {graph.labels[column]} is only {old} + {side}.",
        first,
        heavy=heavy,
        light=(edge, other),
        vertices=(row, column, via),
    )
    yield Step(
        "raise",
        f"Raise {table.name(row, column)} from {old} to {long} − {side} = {show_units(graph, wanted)}, "
        "the least that mends the triangle. Its mirror entry gets the same value.",
        added=(edge,),
        weights={edge: graph.scale.to_weight(wanted)},
        heavy=heavy,
        light=(other,),
        chosen=(edge,),
        vertices=(row, column, via),
        question=ask("Which entry does the sweep raise?", [edge]),
    )


def _narrate_passed(table: WorkingMatrix, rows: list[int], column: int, first: bool) -> Step:
    entries = counted(len(rows), "entry" if first else "other entry", "entries" if first else "other entries")
    fate = (
        "needs no raise for the triangles that it is"
        if len(rows) == 1
        else "need no raise for the triangles that they are"
    )
    return Step(
        "test",
        f"Column {table.graph.labels[column]} is done: {entries} {fate} tested on.",
        first,
        candidates=tuple(table.edges[rows, column].tolist()),
        vertices=(column,),
    )


IOMR_FIXED = Algorithm(
    name="iomr-fixed",
    title="IOMR-fixed",
    idea="Sweep the matrix column by column, and raise each entry just enough to mend the triangles above it. "
    "It never asks which entry is to blame, so one bad row can spoil all the others.",
    modes=("increase", "general"),
    exact=False,
    guarantee="None: it can change Ω(n) times as many entries as OPT.",
    pseudocode=lambda _: _PSEUDOCODE,
    steps=_steps,
    sample="iomr-worst-case",
    shows_matrix=True,
    needs_complete_graph=True,
    modes_with_locks=(),
)
