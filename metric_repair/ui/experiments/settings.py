"""The controls of a sweep. Their ranges bound the work that one user can ask of the server."""

from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from metric_repair.algorithms import ALGORITHMS
from metric_repair.core.modes import HARD_MODES, Mode
from metric_repair.experiments.plan import Plan, make_plan
from metric_repair.instances import GENERATORS, Parameter

_MOST_VERTICES = 100
_MOST_VALUES = 8
_MOST_SEEDS = 20
_TIME_LIMITS = (0.5, 1, 2, 5, 10)
_FIRST_RANGES = {
    "size": (6, 14),
    "density": (0.2, 1.0),
    "corrupted": (0.05, 0.25),
    "max_weight": (4, 40),
    "noise": (0.0, 0.2),
}
_FIRST_ALGORITHMS = ("auto", "spc", "greedy")


def kept(key: str) -> dict[str, Any]:
    """Arguments for a widget whose value outlives a visit to another page."""
    return {"key": key, "persist_state": "session"}


def sweep_settings(mode: Mode) -> Plan | None:
    """The plan that the controls describe, or None if they name no algorithm."""
    name = st.selectbox(
        "Graphs", GENERATORS, format_func=lambda name: GENERATORS[name].title, **kept("sweep-generator")
    )
    parameters = {known.name: _bounded(known) for known in GENERATORS[name].parameters}
    varied = st.selectbox("Vary", parameters, format_func=lambda key: parameters[key].title, **kept(f"vary-{name}"))
    swept, others = parameters[varied], [known for known in parameters.values() if known.name != varied]
    first = _FIRST_RANGES.get(varied, (swept.low, swept.high))
    low, high = _slider(swept, first, f"range-{name}-{varied}", label_visibility="collapsed")
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        count = st.number_input("Values", 2, _MOST_VALUES, 5, **kept("sweep-values"))
        seeds = st.number_input("Graphs per value", 1, _MOST_SEEDS, 5, **kept("sweep-seeds"))
    titles = {key: entry.title for key, entry in ALGORITHMS.items() if mode in entry.modes}
    default = [key for key in titles if key in (_FIRST_ALGORITHMS if mode in HARD_MODES else ("dmr",))]
    chosen = st.pills(
        "Algorithms",
        titles,
        selection_mode="multi",
        default=default,
        format_func=titles.__getitem__,
        **kept(f"sweep-{mode}"),
    )
    with st.popover("More settings", width="stretch"):
        st.caption(GENERATORS[name].description)
        fixed = {other.name: _slider(other, other.default, f"fixed-{name}-{other.name}") for other in others}
        time_limit = st.select_slider("Seconds for each run", _TIME_LIMITS, 2, **kept("sweep-limit"))
    if not chosen:
        return None
    values = np.linspace(low, high, count).round(0 if isinstance(swept.step, int) else 3).tolist()
    algorithms = [key for key in titles if key in chosen]
    return make_plan(
        name, varied, values, fixed=fixed, seeds=seeds, mode=mode, algorithms=algorithms, time_limit=time_limit
    )


def _bounded(parameter: Parameter) -> Parameter:
    return replace(parameter, high=min(parameter.high, _MOST_VERTICES)) if parameter.name == "size" else parameter


def _slider(parameter: Parameter, first: Any, key: str, **options: Any) -> Any:
    kind: Any = type(parameter.step)
    value = tuple(map(kind, first)) if isinstance(first, tuple) else kind(first)
    low, high, step = kind(parameter.low), kind(parameter.high), kind(parameter.step)
    return st.slider(parameter.title, low, high, value, step, **kept(key), **options)
