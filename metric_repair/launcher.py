"""Starts the app's server, and hands it the file named on the command line."""

import json
import os
from pathlib import Path
from typing import Any

from metric_repair.core.errors import InputError
from metric_repair.locations import APP_SCRIPT

_VARIABLE = "METRIC_REPAIR_OPEN"


def launch(
    *, file: Path | None, options: dict[str, str], tolerance: float, host: str, port: int | None, open_browser: bool
) -> int:
    """Serve until interrupted, and return the exit code."""
    from streamlit import net_util
    from streamlit.web.cli import main as streamlit

    # Streamlit would ask a service on the internet: for its greeting, and when a page of another origin connects.
    vars(net_util)["get_external_ip"] = lambda: None
    if file is not None:
        os.environ[_VARIABLE] = json.dumps({"file": str(file.resolve()), "options": options, "tolerance": tolerance})
    flags = [f"--server.address={host}"]
    flags += [] if port is None else [f"--server.port={port}"]
    flags += [] if open_browser else ["--server.headless=true"]
    try:
        return streamlit(["run", str(APP_SCRIPT), *flags], standalone_mode=False) or 0
    except SystemExit as end:
        if end.code:  # Streamlit has said why, such as that the port is taken.
            raise InputError("The server could not start.") from None
        return 0


def launch_request() -> dict[str, Any] | None:
    """The ``file``, ``options`` and ``tolerance`` that `launch` was given, if it was given a file."""
    return json.loads(os.environ[_VARIABLE]) if _VARIABLE in os.environ else None
