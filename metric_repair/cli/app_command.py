"""``metric-repair app``"""

from pathlib import Path
from typing import Annotated

import typer

from metric_repair import launcher
from metric_repair.cli.reading_options import Reading
from metric_repair.core.errors import InputError


def app(
    reading: Reading,
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help="A graph to start with.", readable=False)] = None,
    port: Annotated[int | None, typer.Option(metavar="N", min=1, max=65535, help="Default: a free port.")] = None,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="The address to listen on.")] = "127.0.0.1",
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
) -> None:
    """Open the explorer in a browser."""
    if file is not None:
        if str(file) == "-":
            raise InputError("The app needs a file name. You can also paste a table on its Explore page.")
        reading.read(file)
        file = file.expanduser().resolve()
    launcher.launch(
        file=file,
        options=reading.options,
        tolerance=reading.tolerance,
        host=host,
        port=port,
        open_browser=not no_browser,
    )
