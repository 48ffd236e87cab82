"""The search behind the Suspects view. Its list stays put while the user works through it."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property

import streamlit as st

from metric_repair.core.errors import InfeasibleError
from metric_repair.core.numbers import show_number, show_share
from metric_repair.core.problem import Problem
from metric_repair.diagnosis.evidence import evidence
from metric_repair.diagnosis.suspects import Suspect, Suspects, find_suspects
from metric_repair.ui import jobs
from metric_repair.ui.document import Document
from metric_repair.ui.explore.decisions import as_uploaded, reviewed_problem, verdicts
from metric_repair.views.explore.explanation import Explanation

_SLOT = "suspects"


@dataclass(frozen=True)
class Found:
    document: Document  # As it was when the search began.
    problem: Problem
    automatic: Suspects  # At the noise that the search chose, and with the whole curve.
    suspects: Suspects

    @cached_property
    def entries(self) -> dict[int, Suspect]:
        return {entry.edge: entry for entry in self.suspects.entries}

    def explain(self, edge: int) -> Explanation:
        graph, noise = self.document.graph, self.suspects.noise
        if entry := self.entries.get(edge):
            outcome, given = f"The estimate is {show_number(entry.estimate)}.", self.suspects.allowance
            return Explanation(graph, edge, entry.low, entry.high, entry.cycles, entry.estimate, outcome, given=given)
        low, high, cycles = evidence(as_uploaded(replace(self.problem, noise=noise), graph, edge), self.entries, edge)
        outcome = "It is no suspect, as rounding explains the rest." if cycles else "It is no suspect."
        if edge in self.problem.locked:
            outcome = ""
        given = f"{show_share(noise)} noise" if noise else ""
        return Explanation(graph, edge, low, high, cycles, self.document.decided.get(edge), outcome, given=given)


class SuspectSearch:
    def __init__(self, document: Document) -> None:
        self._basis = document
        self._answered: Hashable = None
        self.found: Found | None = None  # The latest list, which stays on show while the next is sought.
        self.failure: InfeasibleError | str | None = None

    @staticmethod
    def of(document: Document) -> "SuspectSearch":
        search = st.session_state.get("suspect-search")
        if search is None or search._basis.graph is not document.graph:
            search = st.session_state["suspect-search"] = SuspectSearch(document)
        return search

    def is_behind(self, document: Document) -> bool:
        """Whether solving again could give another list."""
        return verdicts(document) != verdicts(self._basis) or bool(self.found and not self.found.suspects.finished)

    def restart(self, document: Document) -> None:
        self._basis, self._answered = document, None
        if self.found and not self.found.suspects.finished:
            self.found = None
        jobs.discard(_SLOT)

    def advance(self, document: Document, seconds: float) -> jobs.Job[Found | InfeasibleError] | None:
        """The job, if the list is not yet the one for this document. Further decisions alone start none."""
        if document.noise != self._basis.noise or not verdicts(self._basis).items() <= verdicts(document).items():
            self._basis = document
        basis, last = self._basis, self.found
        signature = (basis.graph, frozenset(verdicts(basis).items()), basis.noise, seconds)
        if signature == self._answered:
            return None
        known = last.automatic if last and verdicts(last.document) == verdicts(basis) else None

        def work(job: jobs.Job[Found | InfeasibleError]) -> Found | InfeasibleError:
            problem = reviewed_problem(basis, "general")
            try:
                automatic = suspects = known or find_suspects(problem, budget=job.budget(seconds))
                if basis.noise is not None:
                    noisy, step = replace(problem, noise=basis.noise), automatic.rounding
                    suspects = find_suspects(noisy, choose_noise=False, rounding=step, budget=job.budget(seconds))
            except InfeasibleError as error:
                return error
            return Found(basis, problem, automatic, suspects)

        job = jobs.ensure(_SLOT, signature, work, lasting=True)
        if not job.done:
            self.failure = None
            return job
        self._answered = signature
        if isinstance(job.result, Found):
            self.found, self.failure = job.result, None
        else:
            self.failure = job.result or job.error
        return None
