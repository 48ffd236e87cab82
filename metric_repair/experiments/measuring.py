"""Run the algorithms on one graph, and set each against OPT and against the planted errors."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from metric_repair.algorithms import Algorithm, Fault, as_algorithms, fault_of, run_algorithm
from metric_repair.core.budget import Budget
from metric_repair.core.compiled import SMALL_GRAPH_EDGES
from metric_repair.core.modes import Mode
from metric_repair.core.problem import Problem
from metric_repair.core.repair import Repair, ratio_of
from metric_repair.core.types import Indices
from metric_repair.experiments.plan import Trial
from metric_repair.experiments.results import Row
from metric_repair.instances import generate, planted_plane


def measure(trial: Trial, stop: Callable[[], bool] | None = None) -> list[Row]:
    """A row for each algorithm, or none at all if ``stop()`` cut a run short."""
    instance = generate(trial.generator, seed=trial.seed, **trial.parameters)
    graph, planted = instance.graph, instance.planted
    problem, asked = Problem(graph, trial.mode), as_algorithms(trial.algorithms)
    repairs: dict[str, Repair] = {}
    faults: dict[str, tuple[Fault, str]] = {}
    if graph.edge_count > SMALL_GRAPH_EDGES:
        _load_kernels()
    for algorithm in as_algorithms([*asked, "auto"]):
        only_for_opt = algorithm not in asked
        if algorithm.obstacle(problem) or (only_for_opt and _opt(list(repairs.values())) is not None):
            continue
        if not algorithm.is_own:
            _rehearse(algorithm.name, trial.mode)
        budget = Budget(trial.time_limit, stop)
        try:
            repairs[algorithm.name] = run_algorithm(problem, algorithm, budget=budget, seed=trial.seed)
        except (Exception, SystemExit) as error:
            if not algorithm.is_own:
                raise
            faults[algorithm.name] = fault_of(error)
        if budget.stopped:
            return []
    blank = Row(
        generator=trial.generator,
        parameters=trial.parameters,
        seed=trial.seed,
        mode=trial.mode,
        algorithm="",
        status="not applicable",
        edges=graph.edge_count,
        opt=_opt(list(repairs.values())),
        lower_bound=max(repair.lower_bound for repair in repairs.values()),
        planted=None if planted is None else len(planted),
    )
    return [_row(_named(blank, each, faults.get(each.name)), repairs.get(each.name), planted) for each in asked]


def _named(blank: Row, algorithm: Algorithm, fault: tuple[Fault, str] | None) -> Row:
    if fault:
        return replace(blank, algorithm=algorithm.name, status=fault[0], note=fault[1])
    return replace(blank, algorithm=algorithm.name, note="" if algorithm.is_own else None)


def _opt(repairs: Sequence[Repair]) -> int | None:
    """OPT is proven once one run's repair meets any run's bound."""
    bounds = {repair.lower_bound for repair in repairs}
    return next((repair.size for repair in repairs if repair.size in bounds), None)


def _row(blank: Row, repair: Repair | None, planted: Indices | None) -> Row:
    if repair is None:
        return blank
    timed = replace(blank, status="out of time", seconds=round(repair.seconds, 6))
    if not repair.finished:
        return timed if blank.note is None else replace(timed, note=repair.notes[0])
    found = 0 if planted is None else len(np.intersect1d(repair.changed, planted))
    return replace(
        timed,
        status="finished",
        changes=repair.size,
        ratio=None if blank.opt is None else ratio_of(repair.size, blank.opt),
        ratio_to_bound=ratio_of(repair.size, blank.lower_bound),
        recall=found / blank.planted if blank.planted else None,
        precision=found / repair.size if planted is not None and repair.size else None,
    )


@cache
def _rehearse(name: str, mode: Mode) -> None:
    """Run once on a small graph, so that loading the algorithm's libraries is not charged to the first row."""
    run_algorithm(Problem(planted_plane(7, 2).graph, mode), name, budget=Budget())


@cache
def _load_kernels() -> None:
    """Compiling must not be charged to the first large graph."""
    from metric_repair.warmup import warm_up

    warm_up()
