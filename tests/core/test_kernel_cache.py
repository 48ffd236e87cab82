"""A kernel gives its result whatever the state of Numba's cache, and whatever becomes of Numba's internals."""

import errno
import runpy
import sys

import pytest
from numba.core import caching, config, cpu

from metric_repair.core.compiled import Kernel, inner_subroutine


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Calls a kernel as a new process would. Tells its result, and whether it came from the cache."""
    monkeypatch.setattr(config, "CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "loop.py").write_text("def double(number):\n    return 2 * number\n")

    def call():
        function = runpy.run_path(str(tmp_path / "loop.py"), run_name=__name__)["double"]
        kernel = Kernel(function)
        return kernel.compiled()(21), bool(kernel.compiled().stats.cache_hits)

    return call


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        ("nbi", lambda data: b""),
        ("nbi", lambda data: data[:20] + bytes(len(data))),
        ("nbc", lambda data: data[: len(data) // 2]),
        ("nbc", lambda data: data[:200] + b"\xff" * 500 + data[700:]),
    ],
)
def test_a_damaged_cache_is_replaced(run, tmp_path, suffix, damage):
    assert run() == (42, False)
    (file,) = tmp_path.glob(f"cache/*/*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    assert [run(), run()] == [(42, False), (42, True)]


@pytest.mark.parametrize("failing", [(caching.os, "replace"), (caching.tempfile, "TemporaryFile")])
def test_a_full_disk(run, monkeypatch, failing):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(*failing, full)
    assert [run(), run()] == [(42, False), (42, False)]


@pytest.mark.parametrize(
    "change",
    [
        lambda patch: patch.delattr(caching, "FunctionCache"),
        lambda patch: patch.setattr(
            "metric_repair.core.kernel_cache._CheckedFiles.__init__", lambda self, other_arguments: None
        ),
    ],
)
def test_numbas_own_cache_stands_in_for_ours(run, monkeypatch, change):
    change(monkeypatch)
    if not hasattr(caching, "FunctionCache"):
        monkeypatch.delitem(sys.modules, "metric_repair.core.kernel_cache", raising=False)
    assert [run(), run()] == [(42, False), (42, True)]


def test_a_damaged_cache_that_is_not_ours_is_passed_over(run, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "metric_repair.core.kernel_cache", None)
    run()
    next(tmp_path.glob("cache/*/*.nbi")).write_bytes(b"")
    assert run() == (42, False)


def halved(number):
    return number // 2


def test_options_that_numba_has_dropped_are_not_passed(tmp_path, monkeypatch):
    """Numba refuses an option that it does not know."""
    monkeypatch.setattr(config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr("metric_repair.core.numba_internals._LEAN", {"dropped": True})
    monkeypatch.setattr("metric_repair.core.numba_internals._INNERMOST", {"_dropped": False})
    monkeypatch.setattr("metric_repair.core.compiled._subroutines", {})
    inner_subroutine(halved)
    assert Kernel(lambda number: halved(number)).compiled()(84) == 42


def test_numba_still_has_the_options_that_make_kernels_fast():
    assert all(hasattr(cpu.CPUTargetOptions, name) for name in ("no_cfunc_wrapper", "_nrt", "forceinline"))
