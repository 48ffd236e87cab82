"""A comparison as tables for a spreadsheet."""

from metric_repair.comparison.standings import Comparison, Contender
from metric_repair.core.numbers import plain_number
from metric_repair.formats import table_csv

_SUMMARY = (
    *("algorithm", "mode", "status", "lower_bound", "seconds", "opt_at_least", "opt_at_most"),
    *("changes", "ratio_at_least", "ratio_at_most", "guaranteed_ratio", "total_change", "largest_change"),
    "corrupted_found",
)


def summary_csv(comparison: Comparison, planted: frozenset[int] | None = None) -> bytes:
    """One row for each algorithm. A run without an answer leaves the answer's cells empty."""
    low, high, _ = comparison.optimum
    rows = [
        (
            *(entry.name, comparison.problem.mode, entry.status, entry.lower_bound, round(entry.seconds, 4), low, high),
            *_answer_cells(comparison, entry),
            len(entry.support & planted) if entry.answer and planted is not None else None,
        )
        for entry in comparison.entries
    ]
    return table_csv(_SUMMARY, rows)


def supports_csv(comparison: Comparison) -> bytes:
    """One row for each edge that some algorithm changed, with its new weight under each algorithm that did."""
    graph, entries = comparison.graph, comparison.answered
    rows = (
        (
            *graph.ends(edge),
            plain_number(graph.weights[edge]),
            *(plain_number(e.answer.graph.weights[edge]) if e.answer and edge in e.support else None for e in entries),
        )
        for edge in sorted(comparison.changed_edges.tolist())
    )
    return table_csv(("u", "v", "weight", *(entry.name for entry in entries)), rows)


def _answer_cells(comparison: Comparison, entry: Contender) -> list[float | None]:
    if entry.answer is None or entry.total_and_largest_change is None:
        return [None] * 6
    size = entry.answer.size
    ratios = [*comparison.optimum.ratio(size), entry.guaranteed_ratio]
    rounded = [None if ratio is None else plain_number(round(ratio, 4)) for ratio in ratios]
    return [size, *rounded, *map(plain_number, entry.total_and_largest_change)]
