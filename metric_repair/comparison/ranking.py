"""Chosen algorithms on one graph, as the DataFrame of `metric_repair.compare`."""

import math
from collections.abc import Sequence

import pandas as pd

from metric_repair.algorithms import Algorithm
from metric_repair.comparison.contest import optimum_algorithm, run_entry
from metric_repair.comparison.standings import Comparison, Contender, Optimum
from metric_repair.core.budget import Budget
from metric_repair.core.problem import Problem
from metric_repair.core.repair import ratio_of
from metric_repair.core.verifier import require_feasible
from metric_repair.long_runs import LongRun

_COLUMNS = ["algorithm", "size", "ratio", "opt", "lower_bound", "seconds", "status", "note"]


class Ranking(pd.DataFrame):
    """Shows its notes whole. pandas would cut a missed cycle off at 50 characters."""

    def _repr_html_(self) -> str | None:
        with pd.option_context("display.max_colwidth", None, "display.html.use_mathjax", False):
            return super()._repr_html_()


def rank(problem: Problem, algorithms: Sequence[Algorithm], seconds: float | None, seed: int, run: LongRun) -> Ranking:
    """A row for each algorithm. An exact search runs too, if they leave OPT unproven."""
    require_feasible(problem)
    entries: list[Contender] = []
    for algorithm in algorithms:
        run.standing, run.share = f"running {algorithm.name}", len(entries) / (len(algorithms) + 1)
        if obstacle := algorithm.obstacle(problem):
            entries.append(Contender(algorithm.name, failure=obstacle, fault="not applicable"))
        else:
            entries.append(run_entry(problem, algorithm, Budget(seconds, run.stop), seed))
    optimum = Comparison(problem, tuple(entries)).optimum
    if not optimum.proven and all(entry.name != "auto" for entry in entries):
        run.standing, run.share = "proving OPT", len(entries) / (len(algorithms) + 1)
        search = run_entry(problem, optimum_algorithm(problem.graph), Budget(seconds, run.stop), seed)
        optimum = Comparison(problem, (*entries, search)).optimum
    return Ranking([_row(entry, optimum) for entry in entries], columns=_COLUMNS)


def _row(entry: Contender, optimum: Optimum) -> list[object]:
    size = entry.answer.size if entry.answer else math.nan
    ratio = ratio_of(entry.answer.size, optimum.low) if entry.answer and optimum.proven else math.nan
    opt = optimum.low if optimum.proven else math.nan
    return [entry.name, size, ratio, opt, optimum.low, round(entry.seconds, 4), entry.status, entry.failure]
