"""Importing the package leaves the process as it was. This file is also the program that finds out."""

import ast
import gc
import importlib
import locale
import logging
import os
import random
import signal
import subprocess
import sys
import threading
import warnings
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[1]
SOURCES = sorted(ROOT.glob("metric_repair/**/*.py"))


def process_state():
    return {
        "interpreter": (sys.getswitchinterval(), sys.getrecursionlimit(), sys.get_int_max_str_digits()),
        "hooks": (sys.excepthook, sys.stdout, sys.stderr, list(sys.path), list(sys.meta_path)),
        "environment": (dict(os.environ), Path.cwd(), locale.setlocale(locale.LC_ALL)),
        "signals": [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)],
        "threads": threading.enumerate(),
        "collector": (gc.isenabled(), gc.get_threshold(), gc.get_freeze_count()),
        "messages": (list(warnings.filters), list(logging.root.handlers), logging.root.level),
        "numbers": (np.geterr(), np.get_printoptions(), random.getstate(), np.random.get_state()[1].tolist()),
    }


def libraries():
    """What the modules import at their top. Those libraries' own habits are not ours to answer for."""
    for path in SOURCES:
        for node in ast.parse(path.read_text("utf-8")).body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                yield from [alias.name for alias in node.names] if isinstance(node, ast.Import) else [node.module]


def report_changes():
    for library in libraries():
        if not library.startswith("metric_repair"):
            importlib.import_module(library)
    before = process_state()
    for path in SOURCES:
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        importlib.import_module(module)
        after = process_state()
        for part in after:
            if after[part] != before[part]:
                print(f"Importing {module} changed: {part}")
        before = after


@pytest.mark.slow
def test_no_import_changes_the_process():
    assert len(SOURCES) > 100
    run = subprocess.run([sys.executable, "-m", "tests.test_imports"], cwd=ROOT, capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (0, ""), run.stderr


if __name__ == "__main__":
    report_changes()
