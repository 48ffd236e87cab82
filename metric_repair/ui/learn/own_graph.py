"""A proof on the user's graph, or on as much of it as can be solved and drawn in full."""

from metric_repair.core.budget import Budget
from metric_repair.core.enumeration import list_broken_cycles
from metric_repair.core.errors import NotApplicableError
from metric_repair.core.graph import Graph
from metric_repair.course.proofs.shared.theorem import Proof, Theorem, prove
from metric_repair.reductions.sources import MOST_VERTICES
from metric_repair.ui.document import Document
from metric_repair.views.scene import excerpt, neighbourhood

PROVING_SECONDS = 15

_MOST_EDGES = 24
_PART_VERTICES = 6


def prove_on(document: Document, theorem: Theorem, budget: Budget) -> Proof:
    graph = document.graph
    if graph.directed or _fits(graph):
        return prove(theorem, graph, budget)
    cycle = document.worst_cycle
    if cycle and len(cycle.edges) > _PART_VERTICES:  # Its chords could be too many.
        chordless = list_broken_cycles(document.report.problem, chordless=True, limit=1, report=document.report)
        cycle = next(iter(chordless.cycles), cycle)
    part, _ = excerpt(graph, neighbourhood(graph, cycle.edges if cycle else (), _PART_VERTICES))
    if not _fits(part):
        raise NotApplicableError("The worst broken cycle of this graph is too long to draw a proof on.")
    proof = prove(theorem, part, budget)
    note = f"This is a part of your graph: {part.vertex_count} vertices around a broken cycle."
    return proof._replace(notes=(note, *proof.notes))


def _fits(graph: Graph) -> bool:
    return graph.vertex_count <= MOST_VERTICES and graph.edge_count <= _MOST_EDGES
