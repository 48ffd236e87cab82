"""A graph as the app holds it: with a name, and with what has been worked out about it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from uuid import uuid4

from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.graph import Graph
from metric_repair.core.parameters import Parameters, measure_parameters
from metric_repair.core.problem import Problem
from metric_repair.core.report import Report, check_problem
from metric_repair.core.types import Indices
from metric_repair.instances import SAMPLES
from metric_repair.views.explore.deficit_grid import DeficitGrid, deficit_grid
from metric_repair.views.figure import Figure, cycle_marks
from metric_repair.views.palette import legend
from metric_repair.views.scene import Scene, excerpt, fits_whole, neighbourhood, neighbourhood_scene, whole_scene

_EXCERPT_VERTICES = 16
_UNSAVED = "Edits last until you reload: keep them with Share."
_RESHAPED = (
    " The vertices or edges no longer match your file, so a download is a plain table, without the file's own "
    "headings and other columns."
)


def edited_name(name: str) -> str:
    return f"{name.removesuffix(' (edited)')} (edited)"


def _token() -> str:
    return uuid4().hex[:12]


@dataclass(frozen=True, eq=False)
class Document:
    graph: Graph
    name: str
    about: str = ""
    planted: Indices | None = None  # The corrupted edges of a generated graph.
    sample: str | None = None
    from_file: bool = False  # Whether it is an edit of the user's file.
    lineage: str = field(default_factory=_token)  # Edits keep it, and so keep the view.
    version: str = field(default_factory=_token, init=False)  # New for every edit.

    def edited(self, graph: Graph) -> "Document":
        name = edited_name(self.name)
        from_file = self.from_file or (self.sample is None and self.graph.origin is not None)
        about = _UNSAVED + (_RESHAPED if from_file and graph.origin is None else "")
        return Document(replace(graph, notes=()), name, about, lineage=self.lineage, from_file=from_file)

    @cached_property
    def report(self) -> Report:
        return check_problem(Problem(self.graph))

    @cached_property
    def parameters(self) -> Parameters:
        return measure_parameters(self.report)

    @cached_property
    def deficit_grid(self) -> DeficitGrid:
        return deficit_grid(self.report)

    @cached_property
    def worst_cycle(self) -> BrokenCycle | None:
        return None if self.report.is_metric else self.report.heavy_edges[0]

    @cached_property
    def whole_scene(self) -> Scene | None:
        return whole_scene(self.graph, layout=self.lineage) if fits_whole(self.graph) else None

    def scene(self, subject: Iterable[int] = ()) -> Scene:
        """The whole graph, or if that is too much, the neighbourhood of the subject's edges."""
        return self.whole_scene or neighbourhood_scene(self.graph, subject)

    def cycle_figure(self, cycle: BrokenCycle | None) -> Figure:
        """One broken cycle drawn strongly, with the other heavy edges too where there is room."""
        scene, heavy = self.scene(cycle.edges if cycle else ()), self.report.heavy_edges.indices
        if cycle is None:
            return Figure(scene, caption="No edge is longer than a detour between its ends, so no cycle is broken.")
        marks = cycle_marks(cycle)
        if len(heavy) > 1 and scene.is_uncluttered:
            marks["broken"] = heavy
        return Figure(scene, marks, legend=legend(*marks, "untouched"), caption=str(cycle))

    @cached_property
    def excerpt(self) -> "Document":
        """The vertices around the worst cycle, for a page that cannot take the whole graph."""
        vertices = neighbourhood(self.graph, self.worst_cycle.edges if self.worst_cycle else (), _EXCERPT_VERTICES)
        return Document(excerpt(self.graph, vertices)[0], f"Part of {self.name}")


@cache
def sample_document(name: str) -> Document:
    """Samples are the only documents that sessions share. Nothing can change one."""
    sample = SAMPLES[name]
    return Document(sample.load(), sample.title, f"{sample.shows} {sample.credit}".strip(), sample=name)
