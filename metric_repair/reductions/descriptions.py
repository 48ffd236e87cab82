"""The four reductions in words."""

from typing import NamedTuple

from metric_repair.core.graph import Graph
from metric_repair.core.wording import counted
from metric_repair.reductions.sources import Kind


class Description(NamedTuple):
    title: str
    task: str  # What the source problem asks for.
    solution: str
    item: tuple[str, str]  # What a solution is made of, singular and plural.
    demand: str  # What a solution has to hit.
    hardness: str


_EDGES = ("edge", "edges")
_UGC = "If the Unique Games Conjecture holds"

DESCRIPTIONS: dict[Kind, Description] = {
    "multicut": Description(
        "MULTICUT",
        "Remove the fewest edges so that no path joins the two terminals of any pair.",
        "cut",
        _EDGES,
        "Terminal path",
        f"MULTICUT is NP-hard. {_UGC}, no efficient algorithm even comes within a constant factor of the smallest cut. "
        "A repair gives a cut that is no larger, so increase-only repair is at least as hard.",
    ),
    "length-bounded-cut": Description(
        "Length-bounded cut",
        "Remove the fewest edges so that no path of at most L edges joins the two terminals.",
        "cut",
        _EDGES,
        "Short path",
        f"{_UGC}, the best factor that an efficient algorithm can promise for this cut grows at least like √L. "
        "The same then holds for increase-only repair, even when all weights but one are 1.",
    ),
    "increase-to-general": Description(
        "Increase-only to general",
        "Raise the fewest weights so that the graph is a metric.",
        "support",
        _EDGES,
        "Broken cycle",
        "The bundles make it useless to lower a weight. So every hardness result for increase-only repair holds for "
        "general repair, and an algorithm for general repair on all graphs solves increase-only repair with the same "
        "ratio. The target is not complete, so this says nothing of complete graphs: the paper leaves them open.",
    ),
    "vertex-cover": Description(
        "Vertex Cover",
        "Choose the fewest vertices so that every edge has a chosen end.",
        "cover",
        ("vertex", "vertices"),
        "Edge",
        "Repair is NP-hard even for a full table of 1s, 2s and 3s, in general and in increase-only mode, and it is "
        f"APX-hard: unless P = NP, some constant factor is out of reach. {_UGC}, so is every factor below 2.",
    ),
}


def size_text(graph: Graph) -> str:
    return f"{counted(graph.vertex_count, 'vertex', 'vertices')} and {counted(graph.edge_count, 'edge')}"
