"""Clocks, memory, tables and the reference files."""

import json
import multiprocessing
import platform
import re
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

import psutil

import metric_repair as mr
from metric_repair.core.compiled import THREADS

Result = TypeVar("Result")

HARD_MODES = ("general", "increase")
NO_DATA = "Skipped: the reference files are absent. Name their folder with --data."


class Data:
    """Public files with their best known values, by the stem of their names. Empty if the folder is absent."""

    def __init__(self, folder: Path) -> None:
        self.folder, index = folder, folder / "expected.json"
        listed = json.loads(index.read_text()) if index.is_file() else {}
        self.facts = {Path(name).stem: {**facts, "path": folder / name} for name, facts in listed.items()}

    def read(self, name: str) -> mr.Graph:
        flags = self.facts[name].get("options", [])
        valued = [flag for flag in flags if flag != "--directed"]
        options = {flag.removeprefix("--"): value for flag, value in zip(valued[::2], valued[1::2], strict=True)}
        return mr.read(self.facts[name]["path"], directed="--directed" in flags, **options)

    def known(self, name: str, mode: str) -> list[int] | None:
        """The best known bound and size."""
        return self.facts[name].get("opt", {}).get(mode)

    def with_known_values(self) -> list[str]:
        names = [name for name, facts in self.facts.items() if "opt" in facts and facts["heavy_edges"]]
        return sorted(names, key=lambda name: self.facts[name]["edges"])


def timed(function: Callable[..., Result], *arguments: Any, **options: Any) -> tuple[Result, float]:
    started = time.perf_counter()
    result = function(*arguments, **options)
    return result, time.perf_counter() - started


def in_new_process(function: Callable[..., Result], *arguments: Any) -> Result:
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def peak_megabytes() -> float:
    """The most memory that this process has held; what it holds now where the system does not keep the peak."""
    status = Path("/proc/self/status")
    if status.exists() and (peak := re.search(r"VmHWM:\s*(\d+)", status.read_text())):
        return int(peak[1]) * 1024 / 1e6
    return psutil.Process().memory_info().rss / 1e6


def header(*titles: str) -> Iterator[str]:
    yield row(*titles)
    yield "|---" * len(titles) + "|"


def row(*cells: object) -> str:
    return "| " + " | ".join(f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in cells) + " |"


def machine() -> str:
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "numba", "highspy"))
    return (
        f"{platform.system()} {platform.machine()}, {THREADS} cores, load {psutil.getloadavg()[0]:.1f} at the start. "
        f"Python {platform.python_version()}, {libraries}."
    )
