"""From a graph to a file: in the shape that it came in, or in another format."""

import os
import shutil
import uuid
from pathlib import Path
from typing import Any

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.formats.catalogue import FORMATS, Format, format_named, format_of_extension, is_text_table
from metric_repair.formats.objects import as_graph
from metric_repair.formats.reading import Origin
from metric_repair.formats.text.compression import packed, plain_name
from metric_repair.formats.write_back import patched


def write_bytes(graph: Graph, format: str | None = None) -> bytes:
    """The graph as a file. With no format: the file that it came from with the new weights, or else CSV."""
    origin = graph.origin if isinstance(graph.origin, Origin) else None
    entry = format_named(format or (origin.format if origin else "csv"))
    as_before = origin is not None and (format is None or (entry.name == origin.format and not is_text_table(entry)))
    if origin and as_before and (data := patched(graph)) is not None:
        return data
    if entry.write is None and format is None:
        return write_bytes(graph, "csv")
    if entry.write is None:
        raise InputError(f"The format {entry.name} can only be written for a graph that was read in it.")
    return entry.write(graph)


def suggested_name(graph: Graph, format: str | None = None) -> str:
    """A name for the result of `write_bytes`, such as "roads-repaired.csv"."""
    origin = graph.origin if isinstance(graph.origin, Origin) else None
    name = plain_name(origin.name if origin else "")
    usual = format_named(format or (origin.format if origin else "csv")).extensions[0]
    return f"{name.stem or 'graph'}-repaired{name.suffix if format is None and name.suffix else usual}"


def write(graph: Any, path: str | os.PathLike[str], *, format: str | None = None, overwrite: bool = False) -> None:
    """Write a graph, all at once or not at all. An existing file is replaced only with ``overwrite=True``.

    The graph keeps the shape of the file that it came from, unless the extension or ``format`` names another format.
    """
    check_destination(path, overwrite=overwrite)
    graph = as_graph(graph)
    write_file(path, write_bytes(graph, format or format_for_path(graph, path)))


def format_for_path(graph: Graph, path: str | os.PathLike[str]) -> str | None:
    """The format that a file name asks for, or None for the shape that the graph came in."""
    extension = plain_name(os.fspath(path)).suffix.lower()
    entry, origin = format_of_extension(extension), graph.origin
    if extension in (".xls", ".ods", ".parquet", ".pkl", ".npz", ".mat", ".zip"):
        raise InputError(f"Cannot write {extension} files. Use an extension such as .csv or .xlsx.")
    if entry is None or not isinstance(origin, Origin):
        return entry.name if entry else None
    if extension == plain_name(origin.name).suffix.lower() or (extension == ".txt" and _is_text(origin)):
        return None
    return None if _suits(origin, entry, extension) else entry.name


def _is_text(origin: Origin) -> bool:
    return origin.format not in ("xlsx", "npy")


def _suits(origin: Origin, entry: Format, extension: str) -> bool:
    if not is_text_table(FORMATS[origin.format]):
        return extension in FORMATS[origin.format].extensions
    separators = {"csv": ("commas", "semicolons"), "tsv": ("tabs",)}.get(entry.name, ())
    return any(f"separated by {name}" in origin.description for name in separators)


def check_destination(path: str | os.PathLike[str], *, overwrite: bool) -> None:
    """Raise now what writing to this path would raise later."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the path of a file, not {type(path).__name__}.")
    try:
        target = Path(path).expanduser().resolve()
        if target.is_dir():
            raise InputError(f"Cannot write {path}: it is a folder.")
        if target.exists() and not overwrite:
            raise InputError(f"{path} exists already. To replace it, pass overwrite=True.")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"Cannot write {path}: it is read-only.")
        if not _is_stream(path):
            probe = _scratch_name(target)
            probe.touch(exist_ok=False)
            probe.unlink()
    except (OSError, RuntimeError) as error:  # The latter is a loop of links.
        raise InputError(f"Cannot write {path}: {getattr(error, 'strerror', error)}.") from None


def write_file(path: str | os.PathLike[str], data: bytes) -> None:
    data = packed(data, os.fspath(path))
    try:
        if _is_stream(path):
            Path(path).write_bytes(data)
        else:
            _replace(Path(path).expanduser().resolve(), data)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def _is_stream(path: str | os.PathLike[str]) -> bool:
    """A pipe or a device is written into, never replaced."""
    return Path(path).exists() and not Path(path).is_file()


def _replace(target: Path, data: bytes) -> None:
    """Write beside the target and then rename, so that a failure leaves the old file whole."""
    scratch = _scratch_name(target)
    try:
        with scratch.open("xb") as stream:
            if target.exists():
                shutil.copymode(target, scratch)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def _scratch_name(target: Path) -> Path:
    return target.with_name(f".metric-repair-{uuid.uuid4().hex[:12]}.tmp")
