"""The options that state a problem beyond its graph: noise, locks and the time to spend."""

import math
from pathlib import Path
from typing import Annotated

import typer

from metric_repair.cli import terminal
from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem
from metric_repair.core.wording import counted
from metric_repair.diagnosis.nearest import NORMS
from metric_repair.formats import saved
from metric_repair.formats.pairs import read_pairs
from metric_repair.formats.reading import Origin

AUTO = "auto"

_NOISE = "The share by which a correct entry may be off, such as 5%."
Noise = Annotated[str, typer.Option(metavar="SHARE", help=_NOISE)]
NoiseOrAuto = Annotated[str, typer.Option(metavar="auto|SHARE", help=_NOISE)]
Lock = Annotated[
    Path | None, typer.Option(metavar="PAIRS.csv", help="Keep the weights of these pairs of labels.", readable=False)
]
Norm = Annotated[str, typer.Option(metavar="|".join(NORMS), help="Least squares, or the least sum of changes.")]
TimeLimit = Annotated[float, typer.Option(metavar="S", help="Seconds to search; inf for no limit.")]


def noise_share(text: str) -> float:
    """As in 5%, 2,5 % or 0.05. A bare 5 could be meant as an amount, so it is refused."""
    number = text.strip().replace(",", ".")
    try:
        share = float(f"{number.removesuffix('%').strip()}e-2") if number.endswith("%") else float(number)
    except ValueError:
        share = math.nan
    if not 0 <= share < 1:
        others = "The command suspects can choose it." if is_auto(text) else "For an amount, use --tolerance."
        raise InputError(f"--noise takes a share from 0 to below 100%, such as 5% or 0.05, not {text!r}. {others}")
    return share


def is_auto(noise: str) -> bool:
    return noise.strip().lower() == AUTO


def stated(graph: Graph, lock: Path | None, noise: float = 0.0) -> tuple[Problem, list[str]]:
    """The problem, and the notes on reading its locks, which have been shown. A saved file brings its own too."""
    locked, notes = read_pairs(lock, graph) if lock else (frozenset[int](), [])
    if settled := saved.settled_weights(graph.origin.data, graph) if isinstance(graph.origin, Origin) else {}:
        weights = graph.weights.copy()
        weights[list(settled)] = list(settled.values())
        values = counted(int((weights != graph.weights).sum()), "value")
        notes.append(f"The saved file locks {counted(len(settled), graph.edge_noun)}, and sets {values} beforehand.")
        graph, locked = graph.with_weights(weights), locked.union(settled)
    terminal.say_notes(notes)
    return Problem(graph, noise=noise, locked=locked), notes
