"""A support that grows by whole cycles."""

from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.numbers import show_number
from metric_repair.core.steps import Guarantee, Outcome, Run, Step


class DisjointCycles:
    """Broken cycles that no single edge can mend two of, so that their ``count`` is a lower bound on OPT."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.support = run.graph.mask()
        self.cycles: list[BrokenCycle] = []
        self.longest = 0  # The most edges that one cycle gave the support.

    @property
    def count(self) -> int:
        return len(self.cycles)

    def take(self, cycle: BrokenCycle) -> None:
        """Move every edge that may mend the cycle into the support."""
        edges = self.run.problem.menders(cycle)
        self.support[list(edges)] = True
        self.cycles.append(cycle)
        self.longest = max(self.longest, len(edges))
        self.run.report(None, self.count)

    def outcome(self, guarantee: Guarantee, *notes: str) -> Outcome:
        return Outcome(self.support, self.count, guarantee=guarantee, notes=notes, cycles=tuple(self.cycles))

    def last_taken(self, line: str, text: str, begins_iteration: bool = False) -> Step:
        """The step that shows the last cycle being taken."""
        cycle = self.cycles[-1]
        edges = self.run.problem.menders(cycle)
        return Step(
            line,
            text,
            begins_iteration,
            added=edges,
            removed=edges,
            logged=f"{cycle.route} (deficit {show_number(cycle.deficit)})",
            facts={"Lower bound": f"{self.count:,}"},
            heavy=(cycle.heavy,),
            light=cycle.light,
        )
