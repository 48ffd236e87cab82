"""Follow a job from a toolbar, where there is room for one line, or unseen."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from metric_repair.ui import jobs


def follow(job: jobs.Job[Any], status: Callable[[], str], key: str, shown: int = 0) -> None:
    """Show a job's status beside Stop, and redraw the page once the job has more than ``shown`` partial results."""
    drawn = False

    def show_status() -> None:
        nonlocal drawn
        if drawn and len(job.items) != shown:  # Not at first: the page has to be drawn to its end.
            st.rerun()
        drawn = True
        st.caption(status(), width="content")

    with st.container(key=f"follow-{key}", width="content"):
        jobs.watch(job, show_status, key)


def rerun_when_done(job: jobs.Job[Any]) -> None:
    """For a job whose result only adds to a page that is whole without it."""

    @st.fragment(run_every=1)
    def poll() -> None:
        if job.done:
            st.rerun()

    poll()
