"""Matrices in JSON: the table responses of OSRM and its relatives, nested lists, and objects of objects."""

import math
from typing import Any

import numpy as np

from metric_repair.core.errors import InputError
from metric_repair.core.numbers import plain_number
from metric_repair.core.types import Floats, Indices
from metric_repair.formats.arrays import array_listing, as_float, from_lists
from metric_repair.formats.attributes import as_positions, edge_ends
from metric_repair.formats.listing import Listing
from metric_repair.formats.options import Options, pick_weight, weight_notes
from metric_repair.formats.text.decoding import FileContent
from metric_repair.formats.text.json_text import dump, is_json, load, member
from metric_repair.formats.text.numerals import quoted

_NOT_TABLES = {"sources", "destinations", "locations", "coordinates", "points", "fallback_speed_cells"}
_LABEL_LISTS = ("labels", "names", "ids", "columns", "nodes", "vertices", "cities", "locations")


def recognise(source: FileContent) -> bool:
    return is_json(source)


def read(source: FileContent, options: Options) -> Listing:
    document = load(source)
    notes: list[str] = []
    if isinstance(document, dict) and document and all(isinstance(row, dict) for row in document.values()):
        listing, cells = _from_objects(document)
    else:
        rows = document if isinstance(document, list) else _pick_table(document, options.weight, notes)
        _check_same_places(document)
        listing, cells = array_listing(from_lists(rows)), None
        _describe_points(listing, document)

    def rewrite(entries: Indices, new: Floats) -> bytes:
        for entry, value in zip(entries.tolist(), new.tolist(), strict=True):
            if cells is not None:
                row, key = cells[entry]
            else:
                row, key = (rows, entry) if listing.ends else (rows[entry // len(rows)], entry % len(rows))
            row[key] = None if math.isnan(value) else plain_number(value)
        return dump(source, document)

    listing.rewrite, listing.can_omit, listing.notes = rewrite, True, notes
    return listing


def _pick_table(document: Any, asked: str | None, notes: list[str]) -> list[Any]:
    members = document.items() if isinstance(document, dict) else []
    tables = {
        name: value
        for name, value in members
        if name not in _NOT_TABLES and isinstance(value, list) and value and isinstance(value[0], list)
    }
    if not tables:
        if str(code := member(document, "code") or "ok").lower() != "ok":
            raise InputError(f"This response reports the error {quoted(code)}, and holds no table.")
        raise InputError('Found no graph in the JSON: expected "nodes" and "edges", or a table such as "durations".')
    names = [name for name, rows in tables.items() if len(rows) == len(rows[0])] or list(tables)
    picked = pick_weight(names, asked, "table")
    notes += weight_notes(names, picked, asked, "table")
    return tables[names[picked]]


def _check_same_places(document: Any) -> None:
    sides = [member(document, name) for name in ("sources", "destinations")]
    if all(isinstance(side, list) for side in sides):
        sources, destinations = ([member(point, "location") for point in side] for side in sides)
        if sources != destinations:
            raise InputError("The sources and destinations of the table differ. Ask for all places on both sides.")


def _describe_points(listing: Listing, document: Any) -> None:
    points = member(document, "sources", "destinations", *_LABEL_LISTS)
    points = points if isinstance(points, list) and len(points) == len(listing.labels) else []
    names = [
        str((member(point, "name") or "") if isinstance(point, dict | list) else point).strip() for point in points
    ]
    distinct = names and all(names) and len(set(names)) == len(names)
    listing.labels = names if distinct else [str(label) for label in listing.labels]
    listing.positions = as_positions(member(point, "location") for point in points)


def _from_objects(document: dict[str, Any]) -> tuple[Listing, list[tuple[Any, Any]] | None]:
    pairs = [(first, second) for first, row in document.items() for second in row]
    labels = list(dict.fromkeys([*document, *(second for _, second in pairs)]))

    def place(entry: int) -> str:
        return f"Entry {list(pairs[entry])}"

    values = np.array([as_float(document[first][second], place, e) for e, (first, second) in enumerate(pairs)])
    ends = edge_ends(pairs, {label: position for position, label in enumerate(labels)}, place)
    listing = Listing(labels=labels, values=values, ends=ends, shape="object of objects", place=place)
    return listing, [(document[first], second) for first, second in pairs]
