"""What all tests share: seeded properties, the quick selection, and how tests are dealt out to processes."""

import gc
import math
import os
import sys
from itertools import groupby

import pytest
from hypothesis import HealthCheck, settings

SLOW_FOLDERS = ("browser", "ui")
QUICK_CASES = 3  # Of a parametrised test.
QUICK_EXAMPLES = 5  # Of a property.

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its idle threads spin, on cores that other tests need.

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=100, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    meaning = "leave out the pages and the tests marked slow, and run a few cases and examples of the others"
    parser.addoption("--quick", action="store_true", help=meaning)


def pytest_configure(config):
    config.option.loadscopereorder = False  # pytest-xdist would begin with the files that have the most tests.


def pytest_ignore_collect(collection_path, config):
    return (config.getoption("quick") and collection_path.name in SLOW_FOLDERS) or None


@pytest.hookimpl(tryfirst=True)  # Before pytest-xdist reads the groups.
def pytest_collection_modifyitems(config, items):
    """A file stays in one process, with its fixtures. The slow ones go first, so that all processes end together."""
    items.sort(key=lambda item: [item.path.parent.name != folder for folder in SLOW_FOLDERS])
    for item in items:
        item.add_marker(pytest.mark.xdist_group(f"{item.path.parent.name}.{item.path.stem}"))
    if config.getoption("quick"):
        kept = quick_selection(items)
        config.hook.pytest_deselected(items=list(set(items) - set(kept)))
        items[:] = kept


def quick_selection(items):
    kept = []
    fast = (item for item in items if not item.get_closest_marker("slow"))
    for test, group in groupby(fast, lambda item: item.function):
        cases = list(group)
        kept += cases[:: math.ceil(len(cases) / QUICK_CASES)]
        # A profile cannot do this, as a test's own settings outrank it.
        if own := getattr(test, "_hypothesis_internal_use_settings", None):
            test._hypothesis_internal_use_settings = settings(own, max_examples=QUICK_EXAMPLES)
    return kept


@pytest.fixture(scope="session", autouse=True)
def without_fixed_costs():
    gc.freeze()  # Or every collection of garbage walks through all the libraries.
    gc.set_threshold(20_000)
    with pytest.MonkeyPatch.context() as patch:
        # Every new AppTest searches all installed packages for components, for half a second. The app uses none.
        if module := sys.modules.get("streamlit.components.v2.component_manager"):
            patch.setattr(module.BidiComponentManager, "discover_and_register_components", lambda *_, **__: None)
            # Or the first page would start the warm-up, whose threads run into later tests. A real server has it.
            patch.setattr("metric_repair.ui.preload.start", lambda: None)
        yield
