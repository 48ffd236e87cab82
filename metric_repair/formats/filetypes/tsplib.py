"""TSPLIB: explicit tables, and coordinates with the rounding rules of the format."""

import re
from collections.abc import Callable

import numpy as np

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.types import Floats
from metric_repair.formats.labels import numbered
from metric_repair.formats.limits import check_table
from metric_repair.formats.listing import Listing
from metric_repair.formats.options import Options
from metric_repair.formats.tables.matrices import check_matrix
from metric_repair.formats.tables.number_stream import NumberStream, stream_listing, triangle_mask
from metric_repair.formats.text.decoding import FileContent
from metric_repair.formats.text.numerals import is_count, is_number, quoted, spell

_KEYWORD = re.compile(r"\s*([A-Za-z][A-Za-z_]{2,})\s*:?\s*(.*)")
_SECTIONS = ("EDGE_WEIGHT_SECTION", "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION")

# Column by column, one triangle lists the same numbers as the other does row by row.
_LAYOUTS = {
    "FULL_MATRIX": ("full", True),
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), ("upper", False)),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), ("lower", False)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), ("upper", True)),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), ("lower", True)),
}


def _degrees(points: Floats) -> Floats:
    """GEO coordinates are spelled degrees.minutes."""
    whole = np.trunc(points)
    return whole + 5 * (points - whole) / 3


def _geographic(point: Floats, others: Floats) -> Floats:
    (lat, lon), (lats, lons) = (3.141592 * _degrees(part).T / 180 for part in (point, others))  # The format's own pi.
    across, apart, together = np.cos(lon - lons), np.cos(lat - lats), np.cos(lat + lats)
    return np.floor(6378.388 * np.arccos(np.clip(((1 + across) * apart - (1 - across) * together) / 2, -1, 1)) + 1)


def _squares(point: Floats, others: Floats) -> Floats:
    return ((others - point) ** 2).sum(axis=1)


_RULES: dict[str, Callable[[Floats, Floats], Floats]] = {
    **dict.fromkeys(("EUC_2D", "EUC_3D"), lambda p, q: np.floor(np.sqrt(_squares(p, q)) + 0.5)),
    **dict.fromkeys(("MAN_2D", "MAN_3D"), lambda p, q: np.floor(np.abs(q - p).sum(axis=1) + 0.5)),
    **dict.fromkeys(("MAX_2D", "MAX_3D"), lambda p, q: np.floor(np.abs(q - p).max(axis=1) + 0.5)),
    "CEIL_2D": lambda p, q: np.ceil(np.sqrt(_squares(p, q))),
    "ATT": lambda p, q: np.ceil(np.sqrt(_squares(p, q) / 10)),
    "GEO": _geographic,
}


def recognise(source: FileContent) -> bool:
    keywords = r"^[ \t]*(?:EDGE_WEIGHT_TYPE[ \t]*[: ][ \t]*\w|(?:EDGE_WEIGHT|NODE_COORD)_SECTION\b)"
    return re.search(keywords, source.head, re.I | re.M) is not None


def read(source: FileContent, options: Options) -> Listing:
    fields, sections = _parse(source)
    if not is_count(fields.get("DIMENSION", "")):
        raise InputError("A TSPLIB file needs a line such as 'DIMENSION: 17'.")
    count = int(fields["DIMENSION"])
    kind = fields.get("EDGE_WEIGHT_TYPE", "EXPLICIT")
    if kind == "EXPLICIT":
        listing = _explicit(sections["EDGE_WEIGHT_SECTION"], count, fields.get("EDGE_WEIGHT_FORMAT", ""))
        for name in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"):
            if sections[name].count == 3 * count:
                listing.positions = sections[name].take_values().reshape(count, 3)[:, 1:]
        return listing
    if kind not in _RULES:
        raise InputError(f"EDGE_WEIGHT_TYPE {quoted(kind)} cannot be read. Known types: EXPLICIT, {', '.join(_RULES)}.")
    return _from_coordinates(sections["NODE_COORD_SECTION"], count, kind)


def _parse(source: FileContent) -> tuple[dict[str, str], dict[str, NumberStream]]:
    fields: dict[str, str] = {}
    sections = {name: NumberStream(source) for name in _SECTIONS}
    section = None
    for row, line in enumerate(source.lines):
        found = _KEYWORD.match(line)
        keyword = found[1].upper() if found else ""
        if keyword == "EOF":
            break
        if keyword.endswith("_SECTION"):
            section = sections.get(keyword)
            if section is not None and found and is_number("".join(found[2].split()[:1])):
                section.add(row, found[2].split(), len(line[: found.start(2)].split()))
        elif found and (section is None or ":" in line):
            fields[keyword] = "".join(found[2].upper().split()[:1])
            if keyword == "DIMENSION" and is_count(fields[keyword]):
                check_table(int(fields[keyword]))
        elif section is not None:
            section.add(row, line.rstrip().removesuffix("EOF").split())
    return fields, sections


def _explicit(stream: NumberStream, count: int, layout: str) -> Listing:
    layout = layout or ("FULL_MATRIX" if stream.count == count**2 else "")
    if layout not in _LAYOUTS:
        raise InputError(f"EDGE_WEIGHT_FORMAT is {quoted(layout)}, and must be one of: {', '.join(_LAYOUTS)}.")
    cells = triangle_mask(count, *_LAYOUTS[layout])
    stream.expect(int(cells.sum()), f"the EDGE_WEIGHT_SECTION of {count:,} points as {layout}")
    return stream_listing(stream, numbered(count), cells, layout)


def _from_coordinates(stream: NumberStream, count: int, kind: str) -> Listing:
    width = 4 if kind.endswith("3D") else 3
    stream.expect(count * width, f"the NODE_COORD_SECTION of {count:,} points")
    table = stream.take_values().reshape(count, width)
    if not (usable := np.abs(table) < 1e150).all():
        raise InputError(f"{stream.place(int(np.argmin(usable)))}: expected a coordinate.")
    points, values = table[:, 1:], np.full((count, count), np.nan)
    for vertex in range(count - 1):
        values[vertex, vertex + 1 :] = _RULES[kind](points[vertex], points[vertex + 1 :])
    return Listing(
        labels=[spell(number) for number in table[:, 0]],
        values=values,
        shape=f"{kind} coordinates",
        place=lambda entry: stream.place(entry // count * width),
        positions=_degrees(points)[:, ::-1] if kind == "GEO" else points[:, :2],
    )


def write(graph: Graph) -> bytes:
    check_matrix(graph, "TSPLIB")
    lines = ["NAME: distances", "TYPE: TSP", f"DIMENSION: {graph.vertex_count}"]
    lines += ["EDGE_WEIGHT_TYPE: EXPLICIT", "EDGE_WEIGHT_FORMAT: FULL_MATRIX"]
    if graph.positions is not None:
        lines.append("DISPLAY_DATA_TYPE: TWOD_DISPLAY")
    lines += ["EDGE_WEIGHT_SECTION", *(" ".join(map(spell, row.tolist())) for row in graph.to_numpy())]
    if graph.positions is not None:
        lines.append("DISPLAY_DATA_SECTION")
        lines += [f"{number} {spell(x)} {spell(y)}" for number, (x, y) in enumerate(graph.positions, 1)]
    return "\n".join([*lines, "EOF\n"]).encode()
