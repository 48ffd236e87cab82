"""``metric-repair repair``"""

from dataclasses import replace
from typing import Annotated

import typer

from metric_repair import api, formats
from metric_repair.algorithms import ALGORITHMS
from metric_repair.cli import terminal
from metric_repair.cli.outputs import Changes, Force, Json, Output, OutputFormat, Outputs
from metric_repair.cli.problem_options import Lock, Noise, TimeLimit, noise_share, stated
from metric_repair.cli.reading_options import File, Reading
from metric_repair.core.modes import MODES
from metric_repair.core.numbers import show_share
from metric_repair.core.repair import Repair
from metric_repair.core.revision import Revision


def repair(
    file: File,
    reading: Reading,
    mode: Annotated[str, typer.Option(metavar="M", help=f"One of: {', '.join(MODES)}.")] = "general",
    algorithm: Annotated[str, typer.Option(metavar="A", help=f"One of: {', '.join(ALGORITHMS)}.")] = "auto",
    noise: Noise = "0",
    lock: Lock = None,
    time_limit: TimeLimit = 10,
    seed: Annotated[int, typer.Option(metavar="N", help="The seed of random choices.")] = 0,
    output: Output = None,
    output_format: OutputFormat = None,
    changes: Changes = None,
    fill: Annotated[bool, typer.Option("--fill", help="Then give each missing pair its shortest path.")] = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Change as few weights as possible. Ctrl-C stops the search and keeps the best repair so far."""
    share, outputs = noise_share(noise), Outputs([file, lock], force, output, output_format, changes)
    graph = reading.read(file)
    problem, notes = stated(graph, lock)
    locked = [graph.ends(edge) for edge in problem.locked]
    outputs.try_out(api.fill(graph) if fill and output else graph)
    with terminal.stop_on_interrupt() as stop, terminal.live_progress() as progress:
        result = api.repair(
            graph, mode, algorithm, time_limit, seed, noise=share, locked=locked, stop=stop, progress=progress
        )
    final = api.fill(result.graph) if fill else result.graph
    own_notes = (*result.notes, *(final.notes if fill else ()))
    terminal.say_notes(own_notes)
    with outputs.writing(final, lambda: formats.changes_csv(result)):
        if as_json:
            print(formats.repair_json(replace(result, notes=(*notes, *own_notes, *outputs.notes))), flush=True)
        else:
            _show(result)


def _show(result: Repair) -> None:
    noise = result.problem.noise
    verdict = f"{result}, for a metric within {show_share(noise)} noise" if noise else result
    terminal.say(formats.describe(result.original))
    terminal.say_changes(Revision(result.original, result.graph))
    terminal.say(formats.with_merged_cells(verdict, result))
