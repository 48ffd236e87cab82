"""Matrix Market: the entries of a sparse matrix, or a dense array by columns."""

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.formats.labels import numbered
from metric_repair.formats.limits import check_size, check_table
from metric_repair.formats.listing import Listing
from metric_repair.formats.options import Options
from metric_repair.formats.tables.number_stream import NumberStream, stream_listing, triangle_mask
from metric_repair.formats.tables.numbered_edges import check_edge_count, numbered_triples, read_numbered_edges
from metric_repair.formats.text.decoding import FileContent
from metric_repair.formats.text.numerals import is_count, quoted


def recognise(source: FileContent) -> bool:
    return source.head.startswith("%") and source.head.lstrip("% ").lower().startswith("matrixmarket")


def read(source: FileContent, options: Options) -> Listing:
    banner = source.head.partition("\n")[0].lower().split()
    if unusable := {"complex", "hermitian", "skew-symmetric", "vector"}.intersection(banner):
        raise InputError(f"Line 1: a {min(unusable)} Matrix Market file does not hold distances.")
    rows = [row for row, line in enumerate(source.lines) if line.lstrip()[:1] not in ("", "%")]
    if not rows:
        raise InputError(f"Line {len(source.lines)}: the file ends before the size of the matrix.")
    size_row, dense = rows.pop(0), "array" in banner
    sizes = source.lines[size_row].split()
    if len(sizes) != (2 if dense else 3) or not all(map(is_count, sizes)):
        raise InputError(f"Line {size_row + 1}: expected the size of the matrix, found {quoted(' '.join(sizes))}.")
    count = int(sizes[0])
    if count != int(sizes[1]):
        raise InputError(f"Line {size_row + 1}: the matrix is {sizes[0]} by {sizes[1]}, and distances need a square.")
    if dense:
        listing = _read_array(source, rows, count, "symmetric" in banner)
    else:
        check_size(count, int(sizes[2]) // (1 if "symmetric" in banner else 2))
        notes = check_edge_count(source, len(rows), int(sizes[2]))
        listing = read_numbered_edges(source, rows, numbered(count), optional_weight="pattern" in banner)
        listing.notes += notes
    if "integer" in banner and (rewrite := listing.rewrite):  # Such a file has no place for a fraction.
        listing.rewrite = lambda entries, new: None if (new % 1).any() else rewrite(entries, new)
    return listing


def _read_array(source: FileContent, rows: list[int], count: int, symmetric: bool) -> Listing:
    """Columns are read as rows, which an undirected graph does not notice."""
    check_table(count)
    cells, stream = triangle_mask(count, "upper" if symmetric else "full", True), NumberStream(source)
    for row in rows:
        stream.add(row, source.lines[row].split())
    stream.expect(int(cells.sum()), f"an array of {count:,} points")
    return stream_listing(stream, numbered(count), cells, "array")


def write(graph: Graph) -> bytes:
    count = graph.vertex_count
    head = f"%%MatrixMarket matrix coordinate real symmetric\n{count} {count} {graph.edge_count}\n"
    return "".join([head, *(f"{max(u, v)} {min(u, v)} {w}\n" for u, v, w in numbered_triples(graph))]).encode()
