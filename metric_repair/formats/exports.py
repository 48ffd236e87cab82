"""Results as tables for a spreadsheet, and as JSON for programs."""

import json
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from metric_repair.core.numbers import plain_number
from metric_repair.core.repair import Repair
from metric_repair.core.report import Report
from metric_repair.core.revision import Revised
from metric_repair.formats.filetypes.delimited import rows_text
from metric_repair.formats.merging import merged_cells


def table_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """CSV in which text that looks like a formula stays text. None and NaN become empty cells."""
    return rows_text(chain([header], rows))


def changes_csv(result: Revised) -> bytes:
    return table_csv(("u", "v", "old", "new"), result.changes)


def heavy_edges_csv(report: Report) -> bytes:
    """The heavy edges, worst first, each with its shortest detour."""
    rows = (
        (cycle.u, cycle.v, cycle.weight, cycle.length, cycle.deficit, " > ".join(map(str, cycle.detour)))
        for cycle in report.heavy_edges
    )
    return table_csv(("u", "v", "weight", "detour_length", "deficit", "detour"), rows)


def report_json(report: Report) -> str:
    graph = report.graph
    return _json(
        vertices=graph.vertex_count,
        edges=graph.edge_count,
        heavy_edges=len(report.heavy_edges),
        max_deficit=report.max_deficit,
        is_metric=report.is_metric,
        tolerance=plain_number(graph.tolerance),
        noise=report.problem.noise,
        directed=graph.directed,
        symmetrized_cells=merged_cells(graph),
        notes=graph.notes,
    )


def repair_json(repair: Repair, **more: object) -> str:
    return _json(**repair_fields(repair), **more)


def repair_fields(repair: Repair) -> dict[str, Any]:
    """What was changed, and the bound that the algorithm reached."""
    return {
        "algorithm": repair.algorithm,
        "mode": repair.mode,
        "vertices": repair.graph.vertex_count,
        "edges": repair.graph.edge_count,
        "size": repair.size,
        "lower_bound": repair.lower_bound,
        "optimal": repair.optimal,
        "finished": repair.finished,
        "seconds": round(repair.seconds, 3),
        "tolerance": plain_number(repair.graph.tolerance),
        "noise": repair.problem.noise,
        "locked": [repair.graph.ends(edge) for edge in sorted(repair.problem.locked)],
        "directed": repair.graph.directed,
        "symmetrized_cells": merged_cells(repair),
        "notes": [*repair.original.notes, *repair.notes],
        "changes": [change._asdict() for change in repair.changes],
    }


def _json(**fields: object) -> str:
    return json.dumps(fields, indent=2)
