"""A table anywhere in a JSON document, such as the answer of a routing engine. ``trees.search`` finds it."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import plain_number
from metric_repair.core.types import Floats, Indices
from metric_repair.formats.attributes import between, read_weights, unless_plain
from metric_repair.formats.labels import label_texts
from metric_repair.formats.limits import check_size, check_table
from metric_repair.formats.listing import Listing
from metric_repair.formats.options import Options
from metric_repair.formats.text.decoding import FileContent
from metric_repair.formats.text.json_text import Path, is_json, load, member, with_records, with_values
from metric_repair.formats.text.numerals import NumberStyle, has_unit, quoted
from metric_repair.formats.trees.levels import Level
from metric_repair.formats.trees.places import Places, describe_places
from metric_repair.formats.trees.search import Candidate, find_candidates
from metric_repair.formats.weight_choice import Contender, choose_weight


def recognise(source: FileContent) -> bool:
    return is_json(source)


def read(source: FileContent, options: Options) -> Listing:
    document = load(source)
    if not (candidates := find_candidates(document)):
        raise InputError(_why_none(document))
    return read_candidates(source, candidates, options)


def _why_none(document: Any) -> str:
    code = member(document, "error", "code", "status")
    if code and str(code).lower() not in ("ok", "0", "200"):
        return f"This response reports the error {quoted(member(code, 'message') or code)}, and holds no table."
    return 'Found no graph in the JSON: expected "nodes" and "edges", or a table such as "durations".'


def read_candidates(source: FileContent, candidates: list[Candidate], options: Options) -> Listing:
    names = _distinct_names(candidates)
    notes: list[str] = []
    picked = choose_weight(
        _contenders(candidates, names), _as_offered(options.weight, candidates, names), "table", notes
    )
    listing = _listing(source, candidates[picked], names[picked])
    listing.notes[:0] = notes
    return listing


def _contenders(candidates: list[Candidate], names: list[str]) -> list[Contender]:
    largest = max(len(each.grid.u) for each in candidates)
    ranks = [(2 * len(each.grid.u) <= largest, len(each.names)) for each in candidates]
    return [
        Contender(name, unless_plain(next(filter(None, each.numbers.sample), None)), rank > min(ranks))
        for each, name, rank in zip(candidates, names, ranks, strict=True)
    ]


def _distinct_names(candidates: list[Candidate]) -> list[str]:
    """As short as they can be: "durations", or else "car.durations"."""
    for length in range(1, 2 + max(len(each.names) for each in candidates)):
        names = [".".join(each.names[-length:]) or "values" for each in candidates]
        if len(set(names)) == len(names):
            return names
    return [f"{name}.{number}" for number, name in enumerate(names, 1)]


def _as_offered(asked: str | None, candidates: list[Candidate], names: list[str]) -> str | None:
    """A table may also be named by any other part of its path that is its own, and in the singular."""
    if asked is None or asked in names:
        return asked
    paths = (f".{'.'.join(each.numbers.names)}.".lower() for each in candidates)
    matches = [
        name for name, path in zip(names, paths, strict=True) if re.search(rf"\.{re.escape(asked.lower())}s?\.", path)
    ]
    return matches[0] if len(matches) == 1 else asked


def _listing(source: FileContent, table: Candidate, name: str) -> Listing:
    grid, numbers = table.grid, table.numbers
    if grid.fault:
        raise InputError(f"The table {quoted(name)} cannot be read. {grid.fault}" if table.names else grid.fault)
    check_size(vertices=grid.count)
    notes: list[str] = []
    if not table.is_likely and (table.names or grid.labels):
        subject = quoted(name) if table.names else "the whole file"
        notes.append(f"Took {subject} for a table of distances, though neither its name nor its shape shows that.")
    places = Places(grid.labels) if grid.labels else describe_places(grid.cells, grid.count, notes)
    u, v = grid.u, grid.v if places.column_order is None else np.array(places.column_order)[grid.v]
    cells, is_square = np.flatnonzero(u >= 0), False
    if len(cells) == grid.count**2 and np.array_equal(
        np.sort(keys := (u * grid.count + v)[cells]), np.arange(len(cells))
    ):
        check_table(grid.count)
        cells, is_square = cells[np.argsort(keys, kind="stable")], True

    def place(entry: int) -> str:
        return numbers.place(int(cells[entry]))

    weights = read_weights(name, np.fromiter(numbers.values, object)[cells].tolist(), place, notes)

    def rewrite(entries: Indices, new: Floats) -> bytes | None:
        changed = list(zip(cells[entries].tolist(), new.tolist(), strict=True))
        values = [(numbers.path(cell), value) for cell, value in changed]
        return with_values(source, [*values, *_captions(numbers, changed)], weights.style)

    def append(first: Indices, second: Indices, new: Floats) -> bytes | None:
        record, weight = grid.cells.path(int(cells[-1])), numbers.path(int(cells[-1]))
        if len(grid.end_members) < 2 or len(record) != len(grid.cells.names) + 1:  # Not one list of records.
            return None
        members = [[step] for step in grid.end_members] + [weight[len(record) :]]
        keys = {
            vertex: key
            for step, vertices in zip(grid.end_members, (u, v), strict=True)
            for vertex, key in zip(vertices.tolist(), grid.cells.member(step).values, strict=True)
        }
        return with_records(source, record[:-1], members, between(keys, first, second, new), weights.style)

    shape = "square matrix" if is_square else "pairs"
    return Listing(
        labels=places.labels,
        values=weights.values.reshape(grid.count, -1) if is_square else weights.values,
        ends=None if is_square else (u[cells], v[cells]),
        shape=f"{shape} in {quoted(name)}" if table.names else shape,
        place=place,
        rewrite=rewrite,
        append=append,
        can_omit=True,
        two_way=grid.two_way,
        heading=name,
        positions=places.positions,
        notes=notes,
    )


def _captions(numbers: Level, changed: list[tuple[int, float]]) -> Iterator[tuple[Path, str]]:
    """Google puts a rounded "text" beside each "value" in metres or seconds. It must not tell the old value."""
    if numbers.step != "value" or numbers.parent is None:
        return
    texts = numbers.parent.member("text")
    style = NumberStyle.of(text for text in texts.values if isinstance(text, str) and has_unit(text))
    for cell, value in changed:
        if style.units and isinstance(texts.values[cell], str) and not np.isnan(value):
            unit = style.units.unit
            amount = round(value / float(unit.size), 1 if unit.kind == "length" else 0)
            yield texts.path(cell), style.write(amount, texts.values[cell])


def write(graph: Graph) -> bytes:
    check_table(graph.vertex_count)
    rows = ([None if np.isnan(value) else plain_number(value) for value in row.tolist()] for row in graph.to_numpy())
    labels, table = json.dumps(label_texts(graph), ensure_ascii=False), ",\n".join(map(json.dumps, rows))
    return f'{{"labels": {labels}, "distances": [\n{table}\n]}}\n'.encode("utf-8", "backslashreplace")
