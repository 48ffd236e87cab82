"""The named samples: plain CSV files, and a catalogue that says what each shows and where to draw its vertices."""

import tomllib
from dataclasses import dataclass, replace

import numpy as np

from metric_repair.core.graph import Graph
from metric_repair.core.modes import Mode
from metric_repair.locations import SAMPLE_FOLDER


@dataclass(frozen=True, eq=False)
class Sample:
    name: str
    title: str
    shows: str
    mode: Mode  # The mode in which it makes its point.
    positions: dict[str, list[float]]
    credit: str = ""
    directed: bool = False

    def load(self) -> Graph:
        from metric_repair.formats import read

        graph = read(SAMPLE_FOLDER / f"{self.name}.csv", directed=self.directed)
        positions = np.array([self.positions[str(label)] for label in graph.labels])
        return replace(graph, positions=positions, notes=())


SAMPLES: dict[str, Sample] = {
    name: Sample(name, **entry)
    for name, entry in tomllib.loads((SAMPLE_FOLDER / "catalogue.toml").read_text(encoding="utf-8")).items()
}
