"""On request: the proof of a repair's lower bound, drawn or as a certificate."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import streamlit as st

from metric_repair.core.budget import Budget
from metric_repair.core.repair import Repair
from metric_repair.ui import jobs
from metric_repair.ui.document import Document
from metric_repair.ui.explore.downloads import ICON
from metric_repair.ui.explore.focus import explorer_data
from metric_repair.ui.explore.inspecting import HEIGHT
from metric_repair.ui.stage import Event, mount
from metric_repair.ui.text import plain

if TYPE_CHECKING:  # These load the solver and HiGHS, which the first picture should not wait for.
    from metric_repair.certificates.proving import Proof
    from metric_repair.views.explore.reckoning import Reckoning

_SLOT, _CERTIFICATE_SLOT = "why-not-fewer", "certificate"
_CERTIFIED_AT_ONCE = 10_000  # Edges. A larger graph's certificate is made first, with Stop, and then saved.
_MOST_DOWNLOAD_SECONDS = 10  # A download has no Stop button.
_CERTIFICATE_HELP = "A proof of the repair and its lower bound, as JSON. The command `metric-repair verify` checks it."


class WhyNotFewer:
    def __init__(self, repair: Repair) -> None:
        self.repair, self.is_open = repair, False
        self._proof: Proof | None = None  # Only if no stop cut it short.
        self._reckoning: Reckoning | None = None
        self._step = 0
        self._certifying = False

    @staticmethod
    def of(repair: Repair) -> "WhyNotFewer":
        known = st.session_state.get(_SLOT)
        if known is None or known.repair is not repair:
            jobs.discard(_SLOT)
            jobs.discard(_CERTIFICATE_SLOT)
            known = st.session_state[_SLOT] = WhyNotFewer(repair)
        return known

    def offer_certificate(self, document: Document, seconds: float) -> None:
        def written(budget: Budget) -> str:
            from metric_repair.certificates.certificate_json import certificate_json

            return certificate_json(self._proved(budget), document.decided)

        def offer(label: str, text: str | Callable[[], str]) -> None:
            st.download_button(
                label, text, "certificate.json", on_click="ignore", icon=ICON, help=_CERTIFICATE_HELP, width="stretch"
            )

        if document.graph.edge_count <= _CERTIFIED_AT_ONCE:
            offer("Certificate", lambda: written(Budget(min(seconds, _MOST_DOWNLOAD_SECONDS))))
        elif not self._certifying:
            begin = partial(setattr, self, "_certifying", True)
            st.button("Certificate", on_click=begin, icon=ICON, help=_CERTIFICATE_HELP, width="stretch")
        else:
            job = jobs.ensure(_CERTIFICATE_SLOT, self.repair, lambda job: written(job.budget(seconds)), lasting=True)
            if not job.done:
                jobs.watch(job, lambda: self._show_wait(job.elapsed), "stop-certificate")
            elif job.result is None:
                st.error(plain(job.error))
            else:
                offer("Save the certificate", job.result)

    def show_button(self) -> None:
        if self.is_open:
            st.button("Back to the changes", icon=":material/arrow_back:", key="why", on_click=self._toggle)
        elif self.repair.size:
            st.button("Why not fewer?", key="why", on_click=self._toggle)

    def show(self, document: Document, seconds: float) -> None:
        job = jobs.ensure(_SLOT, self.repair, lambda job: self._reckoned(job.budget(seconds)))
        if not job.done:
            jobs.watch(job, lambda: self._show_wait(job.elapsed), "stop-proof")
        elif job.result is None:
            st.error(plain(job.error))
        elif not job.result.terms:
            st.info("No evidence was found" + (" before the stop." if job.stopped else ". Try a longer time limit."))
        else:
            self._reckoning = self._reckoning or job.result
            self._show_reckoning(document, self._reckoning)

    def _proved(self, budget: Budget) -> "Proof":
        from metric_repair.certificates.proving import prove

        proof = self._proof or prove(self.repair, budget)
        self._proof = self._proof if budget.stopped else proof
        return proof

    def _reckoned(self, budget: Budget) -> "Reckoning":
        from metric_repair.views.explore.reckoning import Reckoning

        return Reckoning(self._proved(budget))

    def _toggle(self) -> None:
        jobs.discard(_SLOT)
        self.is_open, self._reckoning, self._step = not self.is_open, None, 0

    @staticmethod
    def _show_wait(elapsed: float) -> None:
        st.markdown(f"**Collecting the evidence.** {elapsed:.0f} s so far.")

    def _show_reckoning(self, document: Document, reckoning: "Reckoning") -> None:
        from metric_repair.views.explore.term_figure import term_figure

        words, picture = st.columns([48, 52])
        with words:
            mount(reckoning.data(self._step), "reckoning", f"var(--whole-sum, {HEIGHT})", self._pick)
        with picture:
            figure, count = term_figure(document.scene, reckoning, self._step), len(reckoning.terms)
            step = f"{self._step + 1:,} of {count:,} ›" if count > 1 else ""
            mount(explorer_data(figure, document.graph, step), "evidence", HEIGHT, self._pick)

    def _pick(self, event: Event) -> None:
        if (reckoning := self._reckoning) is None:
            return
        match event:
            case {"case": position}:
                self._reckoning, self._step = replace(reckoning, position=position % len(reckoning.cases)), 0
            case {"step": step}:
                self._step = step % len(reckoning.terms)
            case {"next": _}:
                self._step = (self._step + 1) % len(reckoning.terms)
            case {"edge": edge}:
                self._step = reckoning.next_through(self._step, edge)
