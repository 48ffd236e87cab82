"""``metric-repair repair``"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from metric_repair import api, formats
from metric_repair.algorithms import ALGORITHMS
from metric_repair.certificates.verifying import bound_sentence
from metric_repair.cli import terminal
from metric_repair.cli.outputs import Changes, Force, Json, Output, OutputFormat, Outputs, save
from metric_repair.cli.problem_options import Lock, Noise, TimeLimit, noise_share, stated
from metric_repair.cli.reading_options import File, Reading
from metric_repair.core.graph import Graph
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
    certificate: Annotated[
        Path | None, typer.Option(metavar="OUT.json", help="Write a proof for the command verify.", readable=False)
    ] = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Change as few weights as possible. Ctrl-C stops the search and keeps the best repair so far."""
    share, outputs = noise_share(noise), Outputs([file, lock], force, output, output_format, changes, certificate)
    as_read = reading.read(file)
    problem, notes = stated(as_read, lock)
    graph, locked = problem.graph, [as_read.ends(edge) for edge in problem.locked]
    outputs.try_out(api.fill(graph) if fill and output else graph)
    with terminal.stop_on_interrupt() as stop, terminal.live_progress() as progress:
        result = api.repair(
            graph, mode, algorithm, time_limit, seed, noise=share, locked=locked, stop=stop, progress=progress
        )
        stopped = stop()
    final = api.fill(result.graph) if fill else result.graph
    own_notes = (*result.notes, *(final.notes if fill else ()))
    terminal.say_notes(own_notes)
    with outputs.writing(final, lambda: formats.changes_csv(result)):
        noted, proven = replace(result, notes=(*notes, *own_notes, *outputs.notes)), None
        try:
            if certificate:
                proven = _write_certificate(noted, as_read, certificate, 0 if stopped else time_limit)
        finally:
            if as_json:
                print(formats.repair_json(noted, **({} if proven is None else {"proven_bound": proven})), flush=True)
            else:
                _show(result, proven)


def _write_certificate(result: Repair, as_read: Graph, path: Path, seconds: float) -> int:
    """Returns the bound that it proves."""
    from metric_repair.certificates.certificate_json import certificate_json
    from metric_repair.certificates.proving import prove

    with terminal.searching(seconds, "proving") as budget:
        proof = prove(result, budget)
    save(path, certificate_json(proof, np.flatnonzero(result.original.weights != as_read.weights)).encode())
    return proof.bound


def _show(result: Repair, proven: int | None) -> None:
    noise = result.problem.noise
    verdict = f"{result}, for a metric within {show_share(noise)} noise" if noise else result
    terminal.say(formats.describe(result.original))
    terminal.say_changes(Revision(result.original, result.graph))
    terminal.say(formats.with_merged_cells(verdict, result))
    if proven is not None:
        terminal.say(bound_sentence(result.size, proven, result.lower_bound))
