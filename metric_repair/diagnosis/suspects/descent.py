"""Lower the noise step by step, with a cover at each step."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from metric_repair.core.budget import Budget
from metric_repair.core.problem import Problem
from metric_repair.diagnosis.suspects.inquiry import Inquiry
from metric_repair.diagnosis.suspects.plateau import LEVELS, Point, choose_point
from metric_repair.diagnosis.suspects.sampling import is_large, sample_of

_STRIDE_TO_GIVEN_NOISE, _LEVELS_ABOVE_SAMPLE = 4, 3
_ALWAYS_AFFORDABLE, _SHARE_OF_ERRORS, _SURGE = 400, 0.03, 1.3


class Survey(NamedTuple):
    noise: float
    plateau: bool
    curve: tuple[Point, ...]
    found: list[Inquiry]  # By falling noise.
    finished: bool


def at_given_noise(problem: Problem, budget: Budget) -> Survey:
    above = [level for level in LEVELS if level > problem.noise][::_STRIDE_TO_GIVEN_NOISE]
    found, finished = _descend(problem, (*([] if is_large(problem) else above), problem.noise), budget, surges=True)
    return Survey(problem.noise, False, _curve(found), found, finished)


def survey(
    problem: Problem,
    budget: Budget,
) -> Survey:
    """Choose the noise."""
    return _survey_by_sample(problem, budget) if is_large(problem) else _survey_levels(problem, budget, LEVELS)


def _survey_levels(problem: Problem, budget: Budget, levels: Sequence[float]) -> Survey:
    found, finished = _descend(problem, levels, budget, surges=False)
    if not found:
        return Survey(levels[0], False, (), found, finished)
    curve, crowded = _curve(found), {each.problem.noise for each in found if each.is_crowded}
    point, plateau = choose_point(curve, crowded, problem.graph.edge_count)
    return Survey(point.noise, plateau, curve, found, finished)


def _survey_by_sample(problem: Problem, budget: Budget) -> Survey:
    """More entries have wilder extremes, so the whole is tried at the few levels just above the sample's."""
    sample = sample_of(problem)
    rough = _survey_levels(sample, budget, LEVELS)
    place = LEVELS.index(rough.noise)
    levels = LEVELS[max(0, place - _LEVELS_ABOVE_SAMPLE) : place] if rough.plateau and rough.noise else ()
    whole = _survey_levels(problem, budget, levels or (rough.noise,))
    factor = problem.graph.edge_count / sample.graph.edge_count
    counts = {noise: round(factor * count) for noise, count in rough.curve} | dict(whole.curve)
    curve = tuple(Point(*point) for point in sorted(counts.items()))
    return Survey(whole.noise, rough.plateau, curve, whole.found, rough.finished and whole.finished)


def _curve(found: list[Inquiry]) -> tuple[Point, ...]:
    return tuple(Point(each.problem.noise, each.size) for each in reversed(found))


def _descend(problem: Problem, levels: Sequence[float], budget: Budget, *, surges: bool) -> tuple[list[Inquiry], bool]:
    """A cover for each level, and whether the time sufficed.

    It ends where the locks allow none, or where noise floods in, unless such ``surges`` are to be followed.
    """
    most = max(_ALWAYS_AFFORDABLE, _SHARE_OF_ERRORS * problem.graph.edge_count)
    found: list[Inquiry] = []
    last = Inquiry(problem, problem.graph.mask())

    def give_up(size: int) -> bool:
        return budget.expired() or (not surges and bool(found) and size > max(most, _SURGE * last.size))

    for level in levels:
        if (inquiry := last.at(level).covering(give_up)) is None:
            return found, not budget.expired()
        found.append(replace(inquiry, distances=None).at(level))  # Without its arrays, as there are many levels.
        last = inquiry
    return found, True
