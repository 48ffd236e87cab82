"""``metric-repair check``"""

from pathlib import Path
from typing import Annotated

import typer

from metric_repair import api, formats
from metric_repair.cli import terminal
from metric_repair.cli.failures import NO
from metric_repair.cli.outputs import Force, Json, check_outputs, save
from metric_repair.cli.reading_options import File, Reading
from metric_repair.core.report import Report


def check(
    file: File,
    reading: Reading,
    as_json: Json = False,
    heavy_edges: Annotated[
        Path | None, typer.Option(metavar="CSV", help="Write all heavy edges with their detours.", readable=False)
    ] = None,
    force: Force = False,
) -> None:
    """Tell whether a graph is a metric. Exit code 0: it is; 1: it is not; 2: bad input."""
    check_outputs(file, force, heavy_edges)
    report = api.check(reading.read(file))
    if heavy_edges is not None:
        save(heavy_edges, formats.heavy_edges_csv(report))
    if as_json:
        print(formats.report_json(report), flush=True)
    else:
        _show(report)
    raise typer.Exit(0 if report.is_metric else NO)


def _show(report: Report) -> None:
    terminal.say(formats.describe(report.graph))
    terminal.say_some(report.heavy_edges, str, "--heavy-edges")
    terminal.say(formats.with_merged_cells(report, report.graph))
