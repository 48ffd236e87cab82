"""What one user has set up on the Reductions page."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from uuid import uuid4

import streamlit as st

from metric_repair.core.errors import MetricRepairError
from metric_repair.formats import saved
from metric_repair.formats.own_json import whole_number
from metric_repair.reductions.demonstration import Demonstration
from metric_repair.reductions.descriptions import DESCRIPTIONS
from metric_repair.reductions.sources import MOST_VERTICES, Kind, SourceInstance, sample_sources
from metric_repair.ui.history import History
from metric_repair.ui.storage.page_states import remembered
from metric_repair.ui.text import plain
from metric_repair.views.reductions.sides import Sides

BUILD, MATCH, SOLVE, TRY, EDIT = VIEWS = ("Construction", "What matches what", "Solve", "Try your own", "Edit")


@dataclass(eq=False)
class Setup:
    """One source, chained or not, and the choices whose numbers hold for it alone."""

    source: SourceInstance
    chained: bool
    version: str = field(default_factory=lambda: uuid4().hex)
    opened: int | None = None
    through: int | None = None  # An edge of the core, which narrows the list of cycles.
    row: int = 0
    support: frozenset[int] = frozenset()
    _sides: dict[int | None, Sides] = field(default_factory=dict)

    @cached_property
    def shown(self) -> Demonstration:
        return Demonstration.of(self.source, self.chained)

    @property
    def sides(self) -> Sides:
        if self.opened not in self._sides:
            self._sides[self.opened] = Sides(self.shown, self.opened)
        return self._sides[self.opened]


@dataclass
class Bench:
    kind: Kind = "multicut"
    view: str = BUILD
    chained: bool = False
    solved_side: str = "source"
    complaint: str = ""
    own: dict[Kind, SourceInstance] = field(default_factory=dict)  # Looking at a sample must not lose the user's work.
    _sources: dict[Kind, SourceInstance] = field(default_factory=dict)
    _setup: Setup | None = None

    def __post_init__(self) -> None:
        self.history = History(lambda: self.source, self._show)

    @property
    def source(self) -> SourceInstance:
        return self._sources.get(self.kind) or sample_sources(self.kind)[0]

    @property
    def setup(self) -> Setup:
        chained = self.chained and self.source.is_cut
        if self._setup is None or (self._setup.source, self._setup.chained) != (self.source, chained):
            self._setup = Setup(self.source, chained)
        return self._setup

    def switch(self, kind: Kind) -> None:
        if kind != self.kind:
            self.kind = kind
            self.history.clear()

    def open(self, make: Callable[[], SourceInstance]) -> None:
        """Turn to a new source. If it cannot be made or reduced, keep the old one and note the ``complaint``."""
        try:
            source = make()
            Demonstration.of(source)
        except MetricRepairError as error:
            self.complaint = str(error)
            return
        self.history.advance(source)

    def stored(self) -> dict[str, Any]:
        """The user's own sources, for the browser to keep."""
        return {
            kind: {
                "graph": saved.to_link(saved.Snapshot(source.graph, source.name)),
                "pairs": [[source.graph.vertex_index[end] for end in pair] for pair in source.pairs],
                "longest": int(source.longest),
                "shown": source is self._sources.get(kind),
            }
            for kind, source in self.own.items()
        }

    def restore(self, stored: dict[str, Any]) -> None:
        for kind in (kind for kind in DESCRIPTIONS if kind in stored):
            kept, snapshot = stored[kind], saved.from_link(stored[kind]["graph"])
            pairs = tuple((snapshot.graph.labels[s], snapshot.graph.labels[t]) for s, t in kept["pairs"])
            longest = whole_number(kept["longest"], most=MOST_VERTICES + 1)
            source = SourceInstance(kind, snapshot.name, snapshot.graph, pairs, longest)
            Demonstration.of(source)
            self.own[kind] = source
            if kept["shown"]:
                self._sources[kind] = source

    def _show(self, source: SourceInstance) -> None:
        self._sources[self.kind] = source
        if source not in sample_sources(self.kind):
            self.own[self.kind] = source


def current_bench() -> Bench:
    """The session's bench, turned to the reduction that the address names."""
    bench = remembered("bench", Bench)
    if (asked := st.query_params.get("reduction")) is not None:
        if kind := next((kind for kind in DESCRIPTIONS if kind == asked), None):
            bench.switch(kind)
        else:
            bench.complaint = f"The link names no known reduction. There are: {', '.join(DESCRIPTIONS)}."
            del st.query_params["reduction"]
    if bench.complaint:
        st.toast(plain(bench.complaint), icon=":material/error:", duration="long")
        bench.complaint = ""
    return bench
