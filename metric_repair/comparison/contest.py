"""Run every algorithm that applies, in an order in which a slow one holds up neither the quick ones nor OPT."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait

from metric_repair.algorithms import ALGORITHMS, Choice, as_algorithm, fault_of, run_algorithm
from metric_repair.comparison.standings import Contender
from metric_repair.core.budget import Budget
from metric_repair.core.errors import InfeasibleError, MetricRepairError
from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem
from metric_repair.core.steps import Progress

_SMALL_EDGES = 16  # Exhaustive search tries at most 2^16 sets.

_SOLVER = "auto"
_HEAD_START_SECONDS = 0.5
_SINGLE_PASS = ("dmr", "iomr-fixed", "pivot")


def optimum_algorithm(graph: Graph) -> str:
    """Where OPT comes from: exhaustive search on a small graph, and the certified solver on any other."""
    return "exhaustive" if graph.edge_count <= _SMALL_EDGES else _SOLVER


def applicable(problem: Problem) -> list[str]:
    """The algorithms that handle this problem, beginning with the one that OPT comes from."""
    names = [name for name, algorithm in ALGORITHMS.items() if algorithm.obstacle(problem) is None]
    return sorted(names, key=lambda name: name != optimum_algorithm(problem.graph))


def run_entry(
    problem: Problem,
    choice: Choice,
    budget: Budget,
    seed: int = 0,
    on_progress: Callable[[Progress], None] | None = None,
) -> Contender:
    """One run. The fallback repair of a run that ends early is not that algorithm's answer, so it is dropped."""
    algorithm = as_algorithm(choice)
    name = algorithm.name
    if budget.expired() and budget.stopped:
        return Contender(name, failure="Stopped before it began.")
    try:
        repair = run_algorithm(problem, algorithm, budget=budget, seed=seed, on_progress=on_progress)
    except (Exception, SystemExit) as error:
        if algorithm.is_own:
            fault, failure = fault_of(error)
            return Contender(name, seconds=budget.elapsed(), failure=failure, fault=fault)
        if isinstance(error, InfeasibleError):
            return Contender(name, failure=str(error), locked_cycle=error.cycle)
        if not isinstance(error, MetricRepairError):
            raise
        return Contender(name, seconds=budget.elapsed(), failure=str(error))
    if repair.finished or name == _SOLVER:
        return Contender(name, repair, repair.lower_bound, repair.seconds)
    cause = "Stopped" if budget.stopped else "Out of time"
    proved = f"{cause}, having proved that OPT ≥ {repair.lower_bound:,}."
    failure = f"{cause}. {repair.notes[0]}" if algorithm.is_own else proved
    return Contender(name, None, repair.lower_bound, repair.seconds, failure=failure)


def run_all(
    problem: Problem,
    *,
    seconds: float,
    on_entry: Callable[[Contender], None],
    seed: int = 0,
    stop: Callable[[], bool] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> None:
    """Hand each result to ``on_entry`` as it comes, from either of two threads.

    Each algorithm has ``seconds``, except that the searches which only confirm OPT share that time and go last.
    ``on_progress`` follows the run that OPT comes from.
    """
    first, *others = applicable(problem)
    searches = sorted((name for name in others if ALGORITHMS[name].exact), key=lambda name: name != _SOLVER)
    quick = sorted((name for name in others if name not in searches), key=lambda name: name not in _SINGLE_PASS)

    def run(names: Iterable[str], limit: float) -> None:
        for name in names:
            on_entry(run_entry(problem, name, Budget(limit, stop), seed, on_progress if name == first else None))

    with ThreadPoolExecutor(1, "metric-repair-compare") as pool:
        quick_runs = pool.submit(run, quick, seconds)
        wait([quick_runs], _HEAD_START_SECONDS)  # Runs that overlap would spoil each other's times.
        run([first], seconds)
        quick_runs.result()
    run(searches, seconds / max(len(searches), 1))
