"""The charts of the lessons."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from metric_repair.core.graph import Graph
from metric_repair.course.chords import Window
from metric_repair.course.region import Region
from metric_repair.views.charts import styled
from metric_repair.views.palette import CHART

_LEGEND_BENEATH = {"orientation": "h", "y": 0, "yanchor": "bottom", "yref": "container", "x": 0}
_SERIES = ((CHART["support"], "solid", 8), (CHART["light"], "dash", 3), (CHART["heavy"], "dot", 3))
_CURSOR = {"color": CHART["chosen"], "width": 3}


def optimum_chart(weights: range, optima: Mapping[str, Sequence[int]], edge_name: str, weight: int) -> go.Figure:
    """OPT in each mode against the weight of one edge, with a cursor at its present weight."""
    chart = go.Figure()
    for (name, sizes), (colour, dash, width) in zip(optima.items(), _SERIES, strict=True):
        line = {"color": colour, "dash": dash, "width": width, "shape": "hvh"}
        chart.add_scatter(x=list(weights), y=sizes, name=name, mode="lines", line=line)
    chart.add_vline(weight, line=_CURSOR)
    return styled(
        chart,
        title_text="Fewest changes",
        xaxis={"title": f"Weight of {edge_name}", "dtick": 2, "fixedrange": True},
        yaxis={"dtick": 1, "fixedrange": True},
        legend=_LEGEND_BENEATH,
    )


def region_chart(region: Region, point: tuple[int, int], names: Sequence[str], reach: int) -> go.Figure:
    """The polygon of repairs, with the points that matter."""
    chart = go.Figure()
    if region.corners:
        x, y = np.array([*region.corners, region.corners[0]], dtype=float).T
        line = {"color": CHART["support"], "width": 3}
        chart.add_scatter(x=x, y=y, name="Repairs", mode="lines", fill="toself", line=line, hoverinfo="skip")
    for name, place, symbol, colour, size in (
        ("Original", region.original, "x", CHART["heavy"], 13),
        ("Verifier’s", region.verifier, "square", CHART["light"], 12),
        ("Nearest", region.nearest, "diamond", CHART["candidate"], 13),
        ("Yours", point, "circle-open", CHART["chosen"], 20),
    ):
        if place is not None:
            marker = {"symbol": symbol, "color": colour, "size": size, "line_width": 4 * (name == "Yours")}
            chart.add_scatter(x=[float(place[0])], y=[float(place[1])], name=name, mode="markers", marker=marker)
    axis = {"range": [-0.6, reach + 0.6], "dtick": 2, "showgrid": True, "fixedrange": True, "constrain": "domain"}
    return styled(
        chart,
        title_text="All repairs on this support" if region.corners else "No repair has this support",
        xaxis={**axis, "title": f"Weight of {names[0]}", "minor": {"dtick": 1, "showgrid": True}},
        yaxis={**axis, "title": f"Weight of {names[1]}", "minor": {"dtick": 1, "showgrid": True}, "scaleanchor": "x"},
        legend=_LEGEND_BENEATH,
    )


def window_chart(windows: Sequence[Window], edge_name: str, weight: int, reach: int) -> go.Figure:
    """For each triangle, the weights of the chord that leave it unbroken."""
    chart = go.Figure()
    for triangle, least, most in windows:
        line = {"color": CHART["support"], "width": 16}
        chart.add_scatter(x=[least, most], y=[triangle] * 2, mode="lines", line=line, hoverinfo="x")
    chart.add_vline(weight, line=_CURSOR)
    return styled(
        chart,
        title_text=f"Weights of {edge_name} that each triangle accepts",
        xaxis={"range": [-0.2, reach + 0.2], "dtick": 1, "showgrid": True, "fixedrange": True},
        yaxis={"range": [len(windows) - 0.5, -0.5], "fixedrange": True},
        showlegend=False,
    )


def table_chart(original: Graph, repaired: Graph, title: str) -> go.Figure:
    """A repaired table in full, with the entries that changed in colour."""
    names, table = [str(label) for label in original.labels], repaired.to_numpy()
    heatmap = go.Heatmap(
        z=(table != original.to_numpy()).astype(int),
        x=names,
        y=names,
        text=table,
        customdata=original.to_numpy(),
        texttemplate="%{text}",
        textfont={"size": 14},
        hovertemplate="%{y}–%{x}: %{customdata} → %{text}<extra></extra>",
        colorscale=[[0, "#dfe3e9"], [1, "#6fd3b4"]],
        zmin=0,
        zmax=1,
        xgap=2,
        ygap=2,
        showscale=False,
    )
    axis = {"showgrid": False, "constrain": "domain", "fixedrange": True}
    yaxis = {**axis, "autorange": "reversed", "scaleanchor": "x", "constraintoward": "top"}
    return styled(go.Figure(heatmap), title_text=title, xaxis=axis, yaxis=yaxis)
