"""One search for suspects: lower the noise step by step, choose a step, and describe the entries blamed there."""

from dataclasses import replace
from functools import partial

import numpy as np

from metric_repair.core.budget import Budget
from metric_repair.core.covers import completed_cover
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import plain_number
from metric_repair.core.problem import Problem
from metric_repair.core.verifier import require_feasible, verify_support
from metric_repair.diagnosis.evidence import Witnesses
from metric_repair.diagnosis.ranked_list import Suspect, Suspects
from metric_repair.diagnosis.suspects.estimates import Estimates, estimate
from metric_repair.diagnosis.suspects.inquiry import Inquiry
from metric_repair.diagnosis.suspects.plateau import LEVELS, Point, choose_point
from metric_repair.diagnosis.suspects.rounding import allowing_rounding, rounding_step
from metric_repair.diagnosis.suspects.settling import contradiction, reblamed, shortened, without_innocent

_SEARCH_SHARE = 0.7  # Of the time. The rest is for the ranges and estimates.
_ALWAYS_AFFORDABLE, _SHARE_OF_ERRORS, _SURGE = 400, 0.03, 1.3
_COARSE_STEPS = 20  # A typical entry of at most so many steps may well be a count, which nobody rounded.


def find_suspects(problem: Problem, *, choose_noise: bool = True, rounding: float = 0.0, budget: Budget) -> Suspects:
    """The entries to doubt. Unless the noise is chosen here, it is the problem's, beside ``rounding`` to that step."""
    problem = replace(problem, mode="general")
    graph, step = problem.graph, rounding_step(problem.graph) if choose_noise else rounding
    levels = LEVELS if choose_noise else (*(level for level in LEVELS if level > problem.noise), problem.noise)
    search = Budget(_SEARCH_SHARE * budget.remaining(), budget.expired)
    found, finished = _descend(allowing_rounding(problem, step), levels, search, until_surge=choose_noise)
    curve = tuple(Point(each.problem.noise, each.size) for each in reversed(found))

    if choose_noise and curve:
        crowded = {each.problem.noise for each in found if each.is_crowded}
        point, plateau = choose_point(curve, crowded, graph.edge_count)
        problem = replace(problem, noise=point.noise)
    else:
        problem, plateau = replace(problem, noise=levels[0] if choose_noise else problem.noise), False
    inquiry = _at_noise(problem, step, found)
    if choose_noise and step and (exact := _without_rounding(problem, step, inquiry, search)):
        inquiry, step = exact, 0.0

    witnesses = without_innocent(reblamed(shortened(inquiry, search), budget))
    estimates = estimate(problem, step, witnesses)
    entries = sorted(_entries(graph, witnesses, estimates), key=lambda entry: -entry.certainty)
    return Suspects(
        entries, estimates.graph, graph, problem.noise, step, choose_noise, plateau, curve, finished, budget.elapsed()
    )


def _descend(
    problem: Problem, levels: tuple[float, ...], budget: Budget, *, until_surge: bool
) -> tuple[list[Inquiry], bool]:
    """A cover for each level, until the locks allow none or noise floods in. Also whether the time sufficed."""
    most = max(_ALWAYS_AFFORDABLE, _SHARE_OF_ERRORS * problem.graph.edge_count)
    found: list[Inquiry] = []
    last = Inquiry(problem, problem.graph.mask())

    def give_up(size: int) -> bool:
        return budget.expired() or (until_surge and bool(found) and size > max(most, _SURGE * last.size))

    for level in levels:
        if (inquiry := last.at(level).covering(give_up)) is None:
            return found, not budget.expired()
        found.append(replace(inquiry, distances=None).at(level))  # Without its arrays, as there are many levels.
        last = inquiry
    return found, True


def _at_noise(problem: Problem, step: float, found: list[Inquiry]) -> Inquiry:
    """The cover that was found for the problem's noise, or the nearest one completed in a hurry."""
    above = [inquiry for inquiry in found if inquiry.problem.noise >= problem.noise]
    if above and above[-1].problem.noise == problem.noise:
        return above[-1]
    nearest = above[-1].at(problem.noise) if above else Inquiry(allowing_rounding(problem, step), problem.graph.mask())
    if problem.locked and not verify_support(nearest.problem, problem.unlocked):
        require_feasible(problem)  # It fails too, and shows the cycle in the table's own numbers.
    return nearest.with_support(completed_cover(nearest.problem, nearest.support))


def _without_rounding(problem: Problem, step: float, inquiry: Inquiry, budget: Budget) -> Inquiry | None:
    """The same cover with no allowance for rounding, if that explained nothing, or hid only errors among counts."""
    counts = not problem.noise and np.median(problem.graph.weights) <= _COARSE_STEPS * step
    most = inquiry.size + (max(2, inquiry.size // 2) if counts else 0)
    return Inquiry(problem, inquiry.support, inquiry.rows).covering(lambda size: size > most or budget.expired())


def _entries(graph: Graph, witnesses: Witnesses, estimates: Estimates) -> list[Suspect]:
    def cycles(place: int) -> list[BrokenCycle]:
        return [replace(cycle, graph=graph) for cycle in witnesses.cycles(place)]

    entries = []
    for place, edge in enumerate(witnesses.asked.tolist()):
        value, low, high, guess = graph.weights[edge], *(column[place] for column in estimates[:3])
        nearest = min(max(value, low), high)
        # The miss alone must do where an entry lies on no triangle.
        certainty = contradiction(witnesses, edge) + float(abs(value - nearest) / ((value + nearest) or 1))
        numbers = plain_number(value), plain_number(guess), plain_number(low), plain_number(high)
        name, ends = graph.edge_name(edge), graph.ends(edge)
        entries.append(Suspect(edge, name, *ends, *numbers, certainty, find_cycles=partial(cycles, place)))
    return entries
