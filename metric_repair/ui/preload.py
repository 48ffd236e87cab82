"""Once the first page is up, get the compiled kernels and the slow imports ready for the first click."""

import atexit
import gc
import importlib
import threading
import time
from functools import cache

from metric_repair.core.processes import start_process
from metric_repair.ui.streamlit_internals import in_server

_FIRST_PAGE_SECONDS = 2.5


@cache
def start() -> None:
    if in_server():
        threading.Thread(target=_prepare, name="metric-repair-preload", daemon=True).start()


def _prepare() -> None:
    time.sleep(_FIRST_PAGE_SECONDS)
    from metric_repair.warmup import warm_up

    # Numba compiles in Python, which would hold up every session, so another process fills its cache.
    if compiler := start_process(warm_up):
        atexit.register(compiler.terminate)
    for module in ("pandas", "plotly.graph_objects", "highspy"):
        importlib.import_module(module)
    _spare_loaded_code()
    if compiler and compiler.wait() == 0:
        warm_up()
    _spare_loaded_code()


def _spare_loaded_code() -> None:
    """Streamlit collects garbage after every click, and would walk through all the libraries each time."""
    gc.collect()
    gc.freeze()
