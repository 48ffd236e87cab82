"""One run of an algorithm, recorded for `play`."""

from dataclasses import replace

from metric_repair.algorithms import Algorithm, Choice, NotACoverError, as_algorithm, record, run_algorithm
from metric_repair.algorithms.shared.narration import edge_list
from metric_repair.comparison import optimum_algorithm
from metric_repair.core.budget import Budget
from metric_repair.core.errors import NotApplicableError
from metric_repair.core.problem import Problem
from metric_repair.core.report import check_problem
from metric_repair.views.playback import Playback
from metric_repair.views.recorded_runs import PART_NOTICE, playable_part, run_playback
from metric_repair.views.scene import fits_whole, whole_scene

_SOLVING_SECONDS = 3


def playback_of(problem: Problem, choice: Choice, budget: Budget, seed: int) -> Playback:
    algorithm = as_algorithm(choice)
    if obstacle := algorithm.obstacle(problem):  # In terms of the whole graph, and not of a part.
        raise NotApplicableError(obstacle)
    played = problem if fits_whole(problem.graph) else playable_part(problem, check_problem(problem))
    playback = _recorded(played, algorithm, budget, seed)
    notices = [
        "" if played is problem else PART_NOTICE,
        "" if algorithm.playable else f"{algorithm.title} shows no steps, only its result.",
        f"Locked: {edge_list(played.graph, sorted(played.locked))}." if played.locked else "",
        playback.notice,
    ]
    return replace(playback, notice=" ".join(filter(None, notices)))


def _recorded(problem: Problem, algorithm: Algorithm, budget: Budget, seed: int) -> Playback:
    try:
        trace = record(problem, algorithm, budget=budget, seed=seed)
    except NotACoverError as refusal:
        listing, notice = algorithm.pseudocode(problem.mode), "No cover: the last step shows a cycle that is missed."
        return Playback(whole_scene(problem.graph), algorithm.title, listing, refusal.steps, notice=notice)
    if not trace.result.optimal and not budget.expired():
        solving = Budget(min(_SOLVING_SECONDS, budget.remaining()), budget.is_stopped)
        trace = trace.beside(run_algorithm(problem, optimum_algorithm(problem.graph), budget=solving))
    return run_playback(whole_scene(problem.graph), trace)
