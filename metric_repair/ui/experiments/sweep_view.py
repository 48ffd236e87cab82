"""Run a sweep, chart it as it goes, and list its runs."""

from dataclasses import dataclass

import streamlit as st

from metric_repair.algorithms import ALGORITHMS
from metric_repair.core.wording import counted
from metric_repair.experiments import Row, Sweep
from metric_repair.experiments.plan import Plan
from metric_repair.experiments.sweeping import batches, collect
from metric_repair.instances import GENERATORS
from metric_repair.ui import jobs
from metric_repair.ui.experiments.instance import show_instance, show_ways_on
from metric_repair.ui.experiments.settings import sweep_settings
from metric_repair.ui.stage import show_chart, show_table
from metric_repair.ui.state import Workspace
from metric_repair.ui.text import plain
from metric_repair.views.figure import TableRow

SLOT = "sweep"

_MOST_SECONDS = 120
_REDRAW_SECONDS = 2
# Plotly takes no CSS length, so the chart stretches to a box that has one.
_CHART_BOX = "<style>.st-key-sweep-charts { flex: none; height: max(290px, 50vh - 90px); }</style>"
_LOWER_HEIGHT = "max(270px, 50vh - 90px)"


@dataclass
class _Shown:
    """Kept outside the job, so that it is still there after the user has opened one of its graphs on another page."""

    plan: Plan
    sweep: Sweep
    selected: int | None = None
    clicks: int = 0  # A new key after each click clears the chart's own selection.

    def choose(self, index: int) -> None:
        self.selected, self.clicks = index, self.clicks + 1


def show_sweep(space: Workspace) -> None:
    settings, results = st.columns([24, 76], gap="medium")
    with settings, st.container(gap="xsmall"):
        plan = sweep_settings(space.mode)
    with results, st.container(gap="xsmall"):
        if plan is None:
            jobs.discard(SLOT)
            st.info("Choose at least one algorithm.")
        elif shown := _finished(plan):
            _show_results(space, shown)


def _finished(plan: Plan) -> _Shown | None:
    """The plan's results, or None after showing how far they are."""
    shown = st.session_state.get("sweep-shown")
    if shown is not None and shown.plan == plan:
        jobs.discard(SLOT)
        return shown

    def work(job: jobs.Job[Sweep]) -> Sweep:
        for rows in batches(plan, None, job.budget(_MOST_SECONDS).expired):
            job.items += rows
        return collect(plan, job.items)

    job = jobs.ensure(SLOT, plan, work)
    if not job.done:
        jobs.watch(job, lambda: _show_progress(plan, job))
        return None
    if job.result is None:
        st.error(plain(job.error))
        st.button("Run again", on_click=_forget)
        return None
    st.session_state["sweep-shown"] = shown = _Shown(plan, job.result, next(iter(_worst_first(job.result)), None))
    return shown


def _forget() -> None:
    jobs.discard(SLOT)
    st.session_state.pop("sweep-shown", None)
    st.session_state.pop("sweep-preview", None)


def _show_progress(plan: Plan, job: jobs.Job[Sweep]) -> None:
    done = len(job.items) // len(plan.algorithms)
    st.progress(done / plan.graph_count, f"{done} of {counted(plan.graph_count, 'graph')} done. Stop keeps those.")
    # Building a chart takes the processor from the runs that are being timed, so it happens seldom.
    if moment := job.elapsed // _REDRAW_SECONDS:
        from metric_repair.views.experiments.sweep_charts import sweep_chart

        if st.session_state.get("sweep-preview", (None,))[0] != (plan, moment):
            st.session_state["sweep-preview"] = (plan, moment), sweep_chart(plan, list(job.items), _axis_title(plan))
        show_chart(st.session_state["sweep-preview"][1], "sweep-so-far", 400)


def _show_results(space: Workspace, shown: _Shown) -> None:
    from metric_repair.views.experiments.sweep_charts import sweep_chart

    plan, sweep = shown.plan, shown.sweep
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        st.caption(_summary(plan, sweep))
        st.button("Run again", icon=":material/refresh:", on_click=_forget)
        st.download_button("CSV", sweep.to_csv, "sweep.csv", "text/csv", on_click="ignore", icon=":material/download:")
    key = f"sweep-chart-{shown.clicks}"

    def choose_point() -> None:
        if points := st.session_state[key]["selection"]["points"]:
            shown.choose(int(points[0]["customdata"][0]))

    chart = sweep_chart(plan, sweep.rows, _axis_title(plan), shown.selected)
    st.html(_CHART_BOX)
    with st.container(key="sweep-charts"):
        show_chart(chart, key, "stretch", on_select=choose_point, selection_mode="points")
    if shown.selected is None:
        return
    runs, picture, ways = st.columns([42, 42, 16])
    row = sweep.rows[shown.selected]
    with runs:
        _show_runs(shown)
    with picture:
        show_instance(row, _LOWER_HEIGHT)
    with ways, st.container(gap="xsmall"):
        show_ways_on(space, row)


def _summary(plan: Plan, sweep: Sweep) -> str:
    rows, done = sweep.rows, len(sweep.rows) // len(plan.algorithms)
    parts = [
        f"**{counted(done, 'graph')}.**"
        if sweep.complete
        else f":orange[**Stopped after {done} of {plan.graph_count} graphs**] (this page allows {_MOST_SECONDS} s).",
        "OPT is the fewest changes possible.",
        "A point is a run: click it. Lines are medians; bands hold the middle half.",
    ]
    if any(row.status == "finished" and row.opt is None for row in rows):
        parts.append("**Hollow ratios** are against a lower bound, as OPT was not proven.")
    if late := sum(row.status == "out of time" for row in rows):
        parts.append(f"**{counted(late, 'run')} ran out of time**: hollow under Seconds, left out elsewhere.")
    if skipped := dict.fromkeys(ALGORITHMS[row.algorithm].title for row in rows if row.status == "not applicable"):
        parts.append(f"**Only run on complete graphs:** {', '.join(skipped)}.")
    return " ".join(parts)


def _axis_title(plan: Plan) -> str:
    return next(known.title for known in GENERATORS[plan.generator].parameters if known.name == plan.parameter)


def _worst_first(sweep: Sweep) -> list[int]:
    return sorted(range(len(sweep.rows)), key=lambda index: -(sweep.rows[index].ratio_to_bound or 0))


def _show_runs(shown: _Shown) -> None:
    rows, parameter = shown.sweep.rows, shown.plan.parameter
    listed = [
        TableRow(
            index,
            [ALGORITHMS[row.algorithm].title, row.parameters[parameter], row.seed, _ratio_text(row)],
            "" if row.changes is None else counted(row.changes, "change"),
        )
        for index, row in ((index, rows[index]) for index in _worst_first(shown.sweep))
    ]
    columns = ["Algorithm", "Value", "Seed", "Changes ÷ OPT"]
    footer = "Every run, worst first. Choose one to see its graph."
    show_table(columns, listed, "runs", _LOWER_HEIGHT, on_choose=shown.choose, selected=shown.selected, footer=footer)


def _ratio_text(row: Row) -> str:
    if row.ratio_to_bound is None:
        return row.status
    if row.ratio is None:
        return f"{row.ratio_to_bound:.2f} at most (OPT ≥ {row.lower_bound})"
    return f"{row.ratio:.2f} = {row.changes} ÷ {row.opt}" if row.opt else "1.00: a metric already"
