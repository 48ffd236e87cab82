"""The files that a command writes."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from metric_repair.cli import terminal
from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.formats.writing import (
    bytes_for_path,
    check_destination,
    conversion_notes,
    format_for_path,
    write_file,
)

Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Force = Annotated[bool, typer.Option("--force", help="Allow an output to replace the input file.")]


def check_outputs(file: Path, force: bool, *outputs: Path | None) -> None:
    """Refuse now, before any long work, what could not be written later."""
    paths = [path.expanduser() for path in outputs if path is not None]
    source = file.expanduser()
    for path in paths:
        if str(path) == "-":
            raise InputError("An output needs a file name. For a result on standard output, use --json.")
        check_destination(path, overwrite=True)
        if not force and path.exists() and source.exists() and path.samefile(source):
            raise InputError(f"{path} is the input file. Choose another name, or pass --force to replace it.")
    if len({path.resolve() for path in paths}) < len(paths):
        raise InputError("Two outputs name the same file.")


def save(path: Path, data: bytes) -> None:
    write_file(path, data)
    terminal.say(f"Wrote {path}", aside=True)


class GraphOutput:
    """``-o OUT`` for a changed graph. A conversion is tried at once, so that its faults show before the search."""

    def __init__(self, path: Path, format: str | None, graph: Graph) -> None:
        self.path, self.format = path, format or format_for_path(graph, path)
        self.notes: list[str] = []  # On what the file loses.
        self._announce(conversion_notes(graph, self.format))
        if self.format:
            self._announce(bytes_for_path(graph, path, self.format).notes)

    def save(self, graph: Graph) -> None:
        data = bytes_for_path(graph, self.path, self.format)
        self._announce(data.notes)
        save(self.path, data)

    def _announce(self, notes: Sequence[str]) -> None:
        new = [note for note in notes if note not in self.notes]
        terminal.say_notes(new)
        self.notes += new
