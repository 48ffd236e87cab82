"""Starts the app's server, and hands it the file named on the command line."""

import json
import os
import runpy
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from metric_repair.core.errors import InputError
from metric_repair.locations import APP_SCRIPT

_VARIABLE = "METRIC_REPAIR_OPEN"


def launch(
    *, file: Path | None, options: dict[str, str], tolerance: float, host: str, port: int | None, open_browser: bool
) -> None:
    """Serve until interrupted."""
    _keep_off_the_internet()
    if file is not None:
        os.environ[_VARIABLE] = json.dumps({"file": str(file.resolve()), "options": options, "tolerance": tolerance})
    flags = [f"--server.address={host}"]
    flags += [] if port is None else [f"--server.port={port}"]
    flags += [] if open_browser else ["--server.headless=true"]
    own_arguments, sys.argv = sys.argv, ["streamlit", "run", str(APP_SCRIPT), *flags]
    try:
        runpy.run_module("streamlit", run_name="__main__")  # As `python -m streamlit` does, but in this process.
    except SystemExit as end:
        if end.code:  # Streamlit has said why, such as that the port is taken.
            raise InputError("The server could not start.") from None
    finally:
        sys.argv = own_arguments


def _keep_off_the_internet() -> None:
    """Streamlit asks a service for our public address: to greet, and when a page of another origin connects.

    Only a private function can stop that. Without it, the app starts as under a plain ``streamlit run``.
    """
    with suppress(ImportError):
        from streamlit import net_util

        vars(net_util)["get_external_ip"] = lambda: None


def launch_request() -> dict[str, Any] | None:
    """The ``file``, ``options`` and ``tolerance`` that `launch` was given, if it was given a file."""
    return json.loads(os.environ[_VARIABLE]) if _VARIABLE in os.environ else None
