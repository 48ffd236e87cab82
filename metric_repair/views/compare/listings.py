"""The lists of the Compare page."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from metric_repair.comparison import Comparison, Contender, Optimum
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import show_number
from metric_repair.core.types import Indices
from metric_repair.core.wording import counted
from metric_repair.views.figure import TableRow, table_data

MOST_ROWS = 300

_SHORT_TITLES = {
    "auto": "Solver",
    "exhaustive": "Exhaustive",
    "fpt": "FPT",
    "spc": "SPC",
    "greedy": "Greedy",
    "dmr": "DMR",
    "five-cycle": "5-cycle",
    "iomr-fixed": "IOMR",
    "pivot": "Pivot",
}
_COLUMNS = ("Algorithm", "Changes", "× OPT", "Guarantee", "Total change", "Largest", "Time")
_LAST = 1e308  # Where an empty cell sorts.

Cell = tuple[str, float]  # What is shown, and what it sorts by.


def short_title(entry: Contender) -> str:
    return _SHORT_TITLES.get(entry.name, entry.title)


def results_table(comparison: Comparison, selected: int | None) -> dict[str, Any]:
    """One row for each algorithm. The footer explains the selected one."""
    entries = comparison.entries
    footer = "Guarantee: the most × OPT that the algorithm can promise on this graph. Choose a row for the reason."
    rows = [
        {"id": place, "cells": [entry.title, *_cells(entry, comparison.optimum)], "hint": remark(entry)}
        for place, entry in enumerate(entries)
    ]
    return {
        **table_data(_COLUMNS, [], selected, footer if selected is None else remark(entries[selected])),
        "rows": rows,
    }


def remark(entry: Contender) -> str:
    """The guarantee in words, or why there is no answer."""
    if entry.answer is None:
        return entry.failure or "Not finished yet."
    guarantee, spare = entry.answer.guarantee, len(entry.answer.cover) - entry.answer.size
    chosen = counted(len(entry.answer.cover), entry.answer.graph.edge_noun)
    unused = [f"It chose {chosen}, of which {spare:,} did not change."] if spare > 0 else []
    return " ".join(
        [guarantee.text if guarantee else f"By its own bound: {entry.answer}.", *unused, *entry.answer.notes]
    )


def membership_rows(graph: Graph, edges: Indices, supports: Mapping[str, frozenset[int]]) -> list[TableRow]:
    """Edges down, supports across."""
    return [
        TableRow(edge, [graph.edge_name(edge), *("●" if edge in support else "" for support in supports.values())])
        for edge in edges[:MOST_ROWS].tolist()
    ]


def _cells(entry: Contender, optimum: Optimum) -> list[Cell]:
    blank = ("", _LAST)
    time = (f"{entry.seconds:.1f} s" if entry.seconds >= 1 else f"{entry.seconds * 1000:.1f} ms", entry.seconds)
    if not entry.seconds and entry.answer is None:
        return [(entry.status, _LAST), *[blank] * 5]
    if entry.answer is None or entry.total_and_largest_change is None:
        bound = (f"OPT ≥ {entry.lower_bound:,}", _LAST) if entry.lower_bound else blank
        return [(entry.status, _LAST), blank, bound, blank, blank, time]
    least, most = optimum.ratio(entry.answer.size)
    size, promise = entry.answer.size, entry.guaranteed_ratio
    return [
        (f"{size:,}" if entry.answer.finished else f"{size:,} so far", size),
        (f"{least:.2f}" if least == most else f"{_bound(least, math.floor)}–{_bound(most, math.ceil)}", size),
        (f"≤ {_bound(promise, math.ceil)}", promise) if promise else ("none" if size else "", _LAST),
        *((show_number(change), change) for change in entry.total_and_largest_change),
        time,
    ]


def _bound(ratio: float, outwards: Callable[[float], int]) -> str:
    """Rounded so that it stays true."""
    return f"{outwards(ratio):,}" if ratio >= 100 else f"{outwards(round(ratio * 100, 6)) / 100:.2f}"
