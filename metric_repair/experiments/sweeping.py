"""Carry out a sweep, in this thread or on an executor."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from queue import Empty, SimpleQueue

from metric_repair.algorithms import Choice
from metric_repair.experiments.measuring import measure
from metric_repair.experiments.plan import Plan, Trial, make_plan
from metric_repair.experiments.results import Row, Sweep
from metric_repair.long_runs import long_run

_POLL_SECONDS = 0.1


def sweep(
    generator: str,
    parameter: str,
    values: Iterable[float],
    *,
    algorithms: Iterable[Choice] | None = None,
    mode: str = "general",
    seeds: int | Iterable[int] = 5,
    fixed: Mapping[str, float] | None = None,
    time_limit: float | None = 10,
    executor: Executor | None = None,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Sweep:
    """Run the algorithms on a generated graph for each of the parameter's ``values`` and each seed.

    ``seeds`` is a number of seeds or a list of them, and ``fixed`` sets the generator's other parameters. Each run
    gets ``time_limit`` seconds. The ``executor``, which stays open, changes nothing but the times and what fits in
    that limit. ``progress(done, total)`` counts graphs. Once ``stop()`` is true, the finished rows are returned.
    An algorithm is a name or your own function, whose failures become rows that say what went wrong.
    """
    plan = make_plan(
        generator, parameter, values, fixed=fixed, seeds=seeds, mode=mode, algorithms=algorithms, time_limit=time_limit
    )
    rows: list[Row] = []
    with long_run("Sweeping", stop) as run:
        for done, batch in enumerate(batches(plan, executor, run.stop), 1):
            rows += batch
            run.standing, run.share = f"{done:,} of {plan.graph_count:,} graphs done", done / plan.graph_count
            if progress is not None:
                progress(done, plan.graph_count)
    return collect(plan, rows)


def batches(plan: Plan, executor: Executor | None, stop: Callable[[], bool]) -> Iterator[list[Row]]:
    """The rows of each graph, as soon as it is done."""
    if executor is not None:
        yield from _on_executor(plan.trials(), executor, stop)
        return
    for trial in plan.trials():
        if stop() or not (rows := measure(trial, stop)):
            return
        yield rows


def collect(plan: Plan, rows: Iterable[Row]) -> Sweep:
    """The rows in the plan's order, whatever order they came in."""
    values, seeds = ({item: place for place, item in enumerate(items)} for items in (plan.values, plan.seeds))
    ordered = tuple(sorted(rows, key=lambda row: (values[row.parameters[plan.parameter]], seeds[row.seed])))
    return Sweep(plan.generator, plan.parameter, ordered, len(ordered) == plan.graph_count * len(plan.algorithms))


def _on_executor(trials: list[Trial], executor: Executor, stop: Callable[[], bool]) -> Iterator[list[Row]]:
    # Threads can be told that the sweep is over. A run in another process ends at its time limit.
    over = threading.Event()
    told = over.is_set if isinstance(executor, ThreadPoolExecutor) else None
    finished: SimpleQueue[Future[list[Row]]] = SimpleQueue()
    pending: set[Future[list[Row]]] = set()
    try:
        for trial in trials:
            if stop():
                break
            future = executor.submit(measure, trial, told)
            pending.add(future)
            future.add_done_callback(finished.put)
        while pending and not (stop() and finished.empty()):
            try:
                future = finished.get(timeout=_POLL_SECONDS)
            except Empty:
                continue
            pending.remove(future)
            if not (stop() and future.exception()):  # An interrupt also reaches the workers, and fails their runs.
                yield future.result()
    finally:
        for future in pending:
            future.cancel()
        over.set()
