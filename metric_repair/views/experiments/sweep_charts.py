"""The charts of the Experiments page: a sweep in three panels, and the course of a hunt."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from metric_repair.algorithms import ALGORITHMS
from metric_repair.experiments import Row
from metric_repair.experiments.plan import Plan
from metric_repair.views.charts import styled
from metric_repair.views.palette import CHART

_COLOURS = [CHART[role] for role in ("support", "light", "heavy", "chosen", "candidate", "untouched")]
_COLOURS += ["#8a6fd6", "#a5794a", "#8fa31e"]
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "star", "pentagon", "hexagram", "bowtie")
# An algorithm keeps its look from sweep to sweep, and the usual ones get the clearest.
_ORDER = tuple(dict.fromkeys(("auto", "spc", "greedy", "pivot", "dmr", "five-cycle", "iomr-fixed", *ALGORITHMS)))
_PANEL_GAP = 0.055


class _Panel(NamedTuple):
    title: str
    axis: dict[str, Any]
    value: Callable[[Row], float | None]
    # Drawn hollow and left out of the summary, because the true figure is not known.
    stand_in: Callable[[Row], float | None] = lambda _: None
    caveat: str = ""


_RATIO = _Panel(
    "Changes ÷ OPT",
    {"hoverformat": ".3~g"},
    lambda row: row.ratio,
    lambda row: row.ratio_to_bound,
    " at most: OPT is not proven, so this is against a lower bound",
)
_TIME = _Panel(
    "Seconds",
    {"type": "log", "dtick": 1, "exponentformat": "none", "hoverformat": ".2~g"},
    lambda row: row.seconds if row.status == "finished" else None,
    lambda row: row.seconds,
    " at least: the run ran out of time",
)
_RECALL = _Panel("Planted errors found", {"tickformat": ".0%", "range": [-0.06, 1.06]}, lambda row: row.recall)


def sweep_chart(plan: Plan, rows: Sequence[Row], axis_title: str, selected: int | None = None) -> go.Figure:
    """A point for each run, with the median and the middle half at each value. A point carries its row's index."""
    panels = [_RATIO, _TIME, *([_RECALL] if any(row.planted for row in rows) else [])]
    spacing = min((high - low for low, high in pairwise(sorted(plan.values))), default=1)
    shifts = (np.arange(len(plan.algorithms)) - (len(plan.algorithms) - 1) / 2) * spacing * 0.6 / len(plan.algorithms)
    shift_of = dict(zip(plan.algorithms, shifts.tolist(), strict=True))
    traces: list[dict[str, Any]] = []
    layout: dict[str, Any] = {"annotations": []}
    for number, panel in enumerate(panels, 1):
        suffix = str(number) if number > 1 else ""
        drawn = [_summary(panel, plan, rows, name, shift_of[name], number == 1) for name in plan.algorithms]
        drawn += [_points(panel, plan, rows, name, shift_of[name], selected) for name in plan.algorithms]
        traces += [{**trace, "xaxis": f"x{suffix}", "yaxis": f"y{suffix}"} for group in drawn for trace in group]
        width = (1 + _PANEL_GAP) / len(panels)
        left = (number - 1) * width
        layout[f"xaxis{suffix}"] = {
            "domain": [left, min(1, left + width - _PANEL_GAP)],
            "anchor": f"y{suffix}",
            "title": {"text": axis_title, "standoff": 4},
            "tickvals": list(plan.values),
            "range": [min(plan.values) - spacing / 2, max(plan.values) + spacing / 2],
            "fixedrange": True,
        }
        layout[f"yaxis{suffix}"] = {**panel.axis, "anchor": f"x{suffix}", "fixedrange": True, "zeroline": False}
        place = {"x": left, "y": 1, "xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
        layout["annotations"].append({"text": f"<b>{panel.title}</b>", "showarrow": False, **place})
    legend = {"orientation": "h", "yref": "container", "y": 1, "yanchor": "top", "x": 0}
    return styled(go.Figure(traces), legend=legend, margin={"t": 58}, hovermode="closest", **layout)


def hunt_chart(records: Sequence[tuple[int, float]], tried: int) -> go.Figure:
    """The worst ratio so far, against the number of graphs tried."""
    steps = [*records, *((tried, ratio) for _, ratio in records[-1:])]
    line = {"color": CHART["heavy"], "shape": "hv", "width": 3}
    chart = go.Figure(go.Scatter(x=[x for x, _ in steps], y=[y for _, y in steps], mode="lines", line=line))
    return styled(
        chart,
        title_text="Worst ratio so far",
        xaxis={"title": "Graphs tried", "range": [0, max(tried, 1)], "fixedrange": True},
        yaxis={"rangemode": "tozero", "fixedrange": True},
    )


def _look(name: str) -> tuple[str, str]:
    place = _ORDER.index(name)
    return _COLOURS[place % len(_COLOURS)], _SYMBOLS[place % len(_SYMBOLS)]


def _summary(
    panel: _Panel, plan: Plan, rows: Sequence[Row], name: str, shift: float, in_legend: bool
) -> list[dict[str, Any]]:
    """Only where every run has its figure: those that are missing would be the hard ones."""
    x, quartiles = [], []
    for value in sorted(plan.values):
        runs = [row for row in rows if row.algorithm == name and row.parameters[plan.parameter] == value]
        figures = [figure for row in runs if (figure := panel.value(row)) is not None]
        if figures and not any(row.status == "out of time" or _is_hollow(panel, row) for row in runs):
            x.append(value + shift)
            quartiles.append(np.percentile(figures, (25, 50, 75)))
    low, median, high = np.reshape(quartiles, (-1, 3)).T.tolist()
    colour, symbol = _look(name)
    shared = {"type": "scatter", "mode": "lines", "legendgroup": name, "hoverinfo": "skip", "showlegend": False}
    band = {"fill": "toself", "fillcolor": colour, "opacity": 0.16, "line": {"width": 0}}
    traces = [
        {**shared, **band, "x": x + x[::-1], "y": low + high[::-1]},
        {**shared, "x": x, "y": median, "line": {"color": colour, "width": 2.5}},
    ]
    if in_legend:
        key = {"mode": "lines+markers", "marker": {"color": colour, "symbol": symbol, "size": 9}, "showlegend": True}
        traces.append({**shared, **key, "x": [None], "y": [None], "name": ALGORITHMS[name].title})
    return traces


def _points(
    panel: _Panel, plan: Plan, rows: Sequence[Row], name: str, shift: float, selected: int | None
) -> list[dict[str, Any]]:
    runs = {
        index: row
        for index, row in enumerate(rows)
        if row.algorithm == name and (panel.value(row) is not None or _is_hollow(panel, row))
    }
    colour, symbol = _look(name)
    hollow = [_is_hollow(panel, row) for row in runs.values()]
    marker = {
        "color": colour,
        "opacity": [1 if index == selected else 0.75 for index in runs],
        "size": [14 if index == selected else 7 for index in runs],
        "symbol": [f"{symbol}-open" if is_hollow else symbol for is_hollow in hollow],
        "line": {"width": [1.5 if is_hollow else 0 for is_hollow in hollow]},
    }
    trace = {
        "type": "scatter",
        "mode": "markers",
        "x": [row.parameters[plan.parameter] + shift for row in runs.values()],
        "y": [(panel.stand_in if _is_hollow(panel, row) else panel.value)(row) for row in runs.values()],
        "customdata": [
            [index, row.parameters[plan.parameter], row.seed, panel.caveat if _is_hollow(panel, row) else ""]
            for index, row in runs.items()
        ],
        "hovertemplate": f"{ALGORITHMS[name].title}: <b>%{{y}}</b>%{{customdata[3]}}<br>"
        f"{plan.parameter} %{{customdata[1]}}, seed %{{customdata[2]}}<extra></extra>",
        "marker": marker,
        "unselected": {"marker": {"opacity": 0.75}},
        "legendgroup": name,
        "showlegend": False,
    }
    return [trace]


def _is_hollow(panel: _Panel, row: Row) -> bool:
    return panel.value(row) is None and panel.stand_in(row) is not None
