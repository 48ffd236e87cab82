"""What a certificate proves, how large it is, and how long it takes to make and to check."""

import json
from collections.abc import Iterator
from itertools import product

import metric_repair as mr
from benchmarks.measuring import HARD_MODES, NO_DATA, Data, header, row, timed


def certificates(data: Data) -> Iterator[str]:
    if not data.facts:
        yield NO_DATA
        return
    yield from header(
        "Instance", "Mode", "Size", "Solver's bound", "Proven bound", "Rows", "Nodes", "kB", "Making, s", "Checking, s"
    )
    for source in (data, Data(data.folder / "field")):
        for name, mode in product(source.with_known_values(), HARD_MODES):
            graph = source.read(name)
            result = mr.repair(graph, mode)
            text, making = timed(mr.certificate, result)
            answer, checking = timed(mr.verify_certificate, graph, text)
            if not answer.valid:
                raise AssertionError(f"On {name} in {mode} mode: {answer}")
            bounds = result.size, result.lower_bound, answer.proven_bound
            counts = len(json.loads(text)["evidence"]["rows"]), 2 * text.count('"split":') + 1, round(len(text) / 1000)
            yield row(name, mode, *bounds, *counts, f"{making:.2f}", f"{checking:.2f}")
