"""The app's pictures and player, for a notebook. They are loaded only when one is asked for."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from metric_repair.api import Pairs, stated_problem
from metric_repair.long_runs import long_run

if TYPE_CHECKING:
    from metric_repair.algorithms import Choice
    from metric_repair.notebook.outputs import Picture, Player


def show(graph_or_result: Any) -> "Picture":
    """The app's picture of a graph or a result. It draws itself in a notebook, and has ``save`` and ``to_pyvis``.

    Parameters
    ----------
    graph_or_result : Anything that `as_graph` takes, which is drawn with its worst broken cycle, or a result of this
        package. Of a large graph, the part that matters is drawn.

    Examples
    --------
    >>> table = [[0, 1, 5], [1, 0, 2], [5, 2, 0]]
    >>> show(table)
    <Picture: Not a metric: 1 heavy edge of 3, largest deficit 2>
    >>> [edge["label"] for edge in show(table).to_pyvis().edges]
    ['1', '5', '2']
    """
    from metric_repair.notebook.outputs import Picture
    from metric_repair.notebook.result_figures import figure_of

    return Picture(figure_of(graph_or_result))


def play(
    graph: Any,
    algorithm: "Choice" = "spc",
    mode: str = "general",
    *,
    time_limit: float | None = 10,
    seed: int = 0,
    tolerance: float | None = None,
    noise: float = 0,
    locked: Pairs = (),
    stop: Callable[[], bool] | None = None,
) -> "Player":
    """The app's player for one run of an algorithm. It draws itself in a notebook, and has ``save``.

    Parameters
    ----------
    graph : As for `repair`. Of a large one, the part around its worst cycle is played.
    algorithm : A name, or your own function. Each edge that it yields is a step, beside the line that yielded it.
        If the edges are no cover, the last step shows a cycle that they miss.
    mode, time_limit, seed, tolerance, noise, locked, stop : As for `repair`.

    Examples
    --------
    >>> def longest_edge(G, mode):
    ...     yield max(G.edges, key=lambda edge: G.edges[edge]["weight"])
    >>> play([[0, 1, 5], [1, 0, 2], [5, 2, 0]], longest_edge)
    <Player: longest_edge, general mode, 3 steps>
    """
    from metric_repair.core.budget import Budget
    from metric_repair.notebook.outputs import Player
    from metric_repair.notebook.recording import playback_of

    problem = stated_problem(graph, mode, tolerance=tolerance, noise=noise, locked=locked)
    with long_run("Recording", stop, time_limit) as run:
        return Player(playback_of(problem, algorithm, Budget(time_limit, run.stop), seed), problem.mode)
