"""A kernel gives its result whatever the state of Numba's cache."""

import errno
import runpy

import pytest
from numba.core import caching, config

from metric_repair.core.compiled import Kernel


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
