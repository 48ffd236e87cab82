"""What an algorithm does when its budget runs out."""

from metric_repair.core.budget import Budget
from metric_repair.core.quick_covers import completed_cover
from metric_repair.core.steps import Outcome, Run
from metric_repair.core.types import Mask


class OutOfTime(Exception):
    """Unwinds an algorithm from wherever it notices that its budget has run out."""


def heed(budget: Budget) -> None:
    if budget.expired():
        raise OutOfTime


def cut_short(run: Run, support: Mask, lower_bound: int) -> Outcome:
    """The outcome of a run whose budget ran out: its partial support made a cover, and the bound that it reached."""
    cover = completed_cover(run.problem, support)
    if not cover.any():
        return Outcome(cover, units=run.graph.units)
    lower_bound = max(lower_bound, 1)
    cause = "was stopped" if run.budget.stopped else "ran out of time"
    note = (
        f"The algorithm {cause} before it finished, having proved that OPT is at least {lower_bound:,}. "
        "The repair is a quick fallback: it is valid, but may be far from the smallest."
    )
    return Outcome(cover, lower_bound, finished=False, notes=(note,))
