"""``metric-repair repair``"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from metric_repair import api, formats
from metric_repair.algorithms import ALGORITHMS
from metric_repair.cli import terminal
from metric_repair.cli.outputs import Force, GraphOutput, Json, check_outputs, save
from metric_repair.cli.reading_options import File, Reading
from metric_repair.core.errors import InputError
from metric_repair.core.modes import MODES
from metric_repair.core.numbers import show_number
from metric_repair.core.repair import Change, Repair


def repair(
    file: File,
    reading: Reading,
    mode: Annotated[str, typer.Option(metavar="M", help=f"One of: {', '.join(MODES)}.")] = "general",
    algorithm: Annotated[str, typer.Option(metavar="A", help=f"One of: {', '.join(ALGORITHMS)}.")] = "auto",
    time_limit: Annotated[float, typer.Option(metavar="S", help="Seconds to search; inf for no limit.")] = 10,
    seed: Annotated[int, typer.Option(metavar="N", help="The seed of random choices.")] = 0,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT", help="Write the repaired data here.", readable=False),
    ] = None,
    output_format: Annotated[
        str | None, typer.Option(metavar="F", help="The format of OUT. Default: by its extension, or as the input.")
    ] = None,
    changes: Annotated[Path | None, typer.Option(metavar="CSV", help="Write all changes.", readable=False)] = None,
    fill: Annotated[bool, typer.Option("--fill", help="Then give each missing pair its shortest path.")] = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Change as few weights as possible. Ctrl-C stops the search and keeps the best repair so far."""
    if output_format is not None and output is None:
        raise InputError("--output-format needs -o OUT.")
    check_outputs(file, force, output, changes)
    graph = reading.read(file)
    repaired = None if output is None else GraphOutput(output, output_format, api.fill(graph) if fill else graph)
    with terminal.stop_on_interrupt() as stop, terminal.live_progress() as progress:
        result = api.repair(graph, mode, algorithm, time_limit, seed, stop=stop, progress=progress)
    final = api.fill(result.graph) if fill else result.graph
    if fill:
        result = replace(result, notes=(*result.notes, *final.notes))
    terminal.say_notes(result.notes)
    try:
        if repaired is not None:
            repaired.save(final)
        if changes is not None:
            save(changes, formats.changes_csv(result))
    finally:  # A full disk must not cost the result.
        if as_json:
            print(formats.repair_json(result), flush=True)
        else:
            _show(result)


def _show(result: Repair) -> None:
    def line(change: Change) -> str:
        return f"{change.u}{result.graph.link}{change.v}: {show_number(change.old)} -> {show_number(change.new)}"

    terminal.say(formats.describe(result.original))
    terminal.say_some(result.changes, line, "--changes")
    terminal.say(formats.with_merged_cells(result, result))
