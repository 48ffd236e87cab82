"""One search for suspects: settle on a noise, and describe the entries blamed there."""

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
from metric_repair.diagnosis.suspects.descent import at_given_noise, survey
from metric_repair.diagnosis.suspects.estimates import Estimates, estimate
from metric_repair.diagnosis.suspects.inquiry import Inquiry
from metric_repair.diagnosis.suspects.rounding import allowing_rounding, rounding_step
from metric_repair.diagnosis.suspects.settling import contradiction, reblamed, shortened, without_innocent

_SEARCH_SHARE = 0.8  # Of the time. The rest is for the ranges and estimates.
_COARSE_STEPS = 20  # A typical entry of at most so many steps may well be a count, which nobody rounded.


def find_suspects(problem: Problem, *, choose_noise: bool = True, rounding: float = 0.0, budget: Budget) -> Suspects:
    """The entries to doubt. Unless the noise is chosen here, it is the problem's, beside ``rounding`` to that step."""
    problem = replace(problem, mode="general")
    graph, step = problem.graph, rounding_step(problem.graph) if choose_noise else rounding
    search = Budget(_SEARCH_SHARE * budget.remaining(), budget.expired)
    rounded = allowing_rounding(problem, step)
    tried = survey(rounded, search) if choose_noise else at_given_noise(rounded, search)
    problem = replace(problem, noise=tried.noise)
    inquiry = _cover(problem, replace(rounded, noise=tried.noise), tried.found)
    if choose_noise and step and (exact := _without_rounding(problem, step, inquiry, search)):
        inquiry, step = exact, 0.0

    witnesses = without_innocent(reblamed(shortened(inquiry, search), search))
    estimates = estimate(problem, step, witnesses)
    return Suspects(
        entries=sorted(_entries(graph, witnesses, estimates), key=lambda entry: -entry.certainty),
        graph=estimates.graph,
        original=graph,
        noise=problem.noise,
        rounding=step,
        chosen=choose_noise,
        plateau=tried.plateau,
        curve=tried.curve,
        finished=tried.finished,
        seconds=budget.elapsed(),
    )


def _cover(problem: Problem, rounded: Problem, found: list[Inquiry]) -> Inquiry:
    """The cover that was found for the problem's noise, or the nearest one completed in a hurry."""
    above = [inquiry for inquiry in found if inquiry.problem.noise >= problem.noise]
    if above and above[-1].problem.noise == problem.noise:
        return above[-1]
    nearest = above[-1].at(problem.noise) if above else Inquiry(rounded, problem.graph.mask())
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
