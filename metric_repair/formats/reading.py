"""From a file to a graph."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.wording import counted
from metric_repair.formats import limits
from metric_repair.formats.catalogue import FORMATS, format_named, format_of_content, is_text_table
from metric_repair.formats.filetypes import workbook
from metric_repair.formats.filetypes.delimited import SHAPES
from metric_repair.formats.listing import Listing, build_graph
from metric_repair.formats.options import Options
from metric_repair.formats.text.compression import unpacked
from metric_repair.formats.text.decoding import FileContent


@dataclass(frozen=True)
class Origin:
    """The file that a graph came from. Writing parses it again and replaces the values that changed."""

    data: bytes = field(repr=False)
    name: str
    format: str
    options: Options
    description: str
    has_zeros: bool

    def listing(self) -> Listing:
        return FORMATS[self.format].read(FileContent(self.data, self.name), self.options)


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    symmetrize: str | None = None,
    zeros: str | None = None,
    weight: str | None = None,
) -> Graph:
    """Read a graph from a file, whose format is recognised by its content.

    ``symmetrize`` ("mean", "min" or "max") settles pairs with differing values, ``zeros="missing"`` reads a zero as
    no edge, and ``weight`` names the column, attribute, sheet or table to use. Raises `ChoiceNeeded` where one of
    them is needed, and `InputError` for a file that cannot be read.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the path of a file, not {type(path).__name__}.")
    try:
        with Path(path).expanduser().open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            limits.check_bytes(size)
            data = stream.read() if size else stream.read(limits.MOST_BYTES + 1)  # A pipe has no size.
    except InputError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"Cannot read {os.fspath(path)}: {getattr(error, 'strerror', None) or error}.") from None
    return read_bytes(data, Path(path).name, format=format, symmetrize=symmetrize, zeros=zeros, weight=weight)


def read_bytes(
    data: bytes,
    name: str = "",
    *,
    format: str | None = None,
    symmetrize: str | None = None,
    zeros: str | None = None,
    weight: str | None = None,
) -> Graph:
    """Like `read`, for an upload or pasted text."""
    asked = None if format is None else format_named(format)
    options = Options(asked.name if asked else None, symmetrize, zeros, weight)
    limits.check_bytes(len(data))
    source = FileContent(unpacked(bytes(data)), name)
    entry = asked or format_of_content(source)
    if entry.name in SHAPES and workbook.recognise(source):  # The shape then applies to the sheets.
        entry = FORMATS["xlsx"]
    listing = entry.read(source, options)
    if not listing.labels:
        raise InputError("The input has no vertices.")
    listing.notes[:0] = source.notes
    parts = ["" if is_text_table(entry) else entry.title, listing.shape, source.encoding.upper()]
    description = ", ".join(filter(None, parts))
    origin = Origin(source.data, name, entry.name, options, description, listing.has_zeros())
    return build_graph(listing, options, origin)


def describe(graph: Graph) -> str:
    """One line on what was understood."""
    size = f"{counted(graph.vertex_count, 'vertex', 'vertices')} and {counted(graph.edge_count, 'edge')}"
    return f"{size} ({graph.origin.description})" if isinstance(graph.origin, Origin) else size


def offers_zeros(graph: Graph) -> bool:
    """Whether the option ``zeros`` makes a difference to the file that the graph came from."""
    return isinstance(graph.origin, Origin) and graph.origin.has_zeros
