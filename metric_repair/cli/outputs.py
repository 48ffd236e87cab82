"""The files that a command writes."""

from pathlib import Path
from typing import Annotated

import typer

from metric_repair.cli import terminal
from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.formats.writing import check_destination, format_for_path, write_bytes, write_file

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
    """``-o OUT`` for a changed graph. Making one tests that its format can hold the graph."""

    def __init__(self, path: Path, format: str | None, graph: Graph) -> None:
        self.path, self.format = path, format or format_for_path(graph, path)
        if self.format:
            write_bytes(graph, self.format)

    def save(self, graph: Graph) -> None:
        save(self.path, write_bytes(graph, self.format))
