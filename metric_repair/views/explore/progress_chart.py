"""How a running repair closes in on the optimum."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from metric_repair.core.steps import Progress
from metric_repair.views.charts import styled
from metric_repair.views.palette import CHART


def progress_chart(history: Sequence[Progress], now: float, time_limit: float) -> go.Figure:
    """The best repair coming down and the lower bound going up."""
    points = [*history, *(last._replace(seconds=now) for last in history[-1:])]
    seconds = [point.seconds for point in points]
    chart = go.Figure()
    for name, values, line in (
        ("Best repair", [point.size for point in points], {"color": CHART["support"]}),
        ("Lower bound", [point.lower_bound for point in points], {"color": CHART["light"], "dash": "dash"}),
    ):
        chart.add_scatter(x=seconds, y=values, name=name, mode="lines", line={**line, "shape": "hv", "width": 3})
    yaxis: dict[str, Any] = {"title": "Changes"}
    if history and (size := history[-1].size):  # The first, rough values would flatten the end game.
        margin = max(0.1 * size, size - history[-1].lower_bound, 3)
        yaxis["range"] = [max(0, history[-1].lower_bound - margin), size + margin]
    return styled(chart, xaxis={"title": "Seconds", "range": [0, max(time_limit, now)]}, yaxis=yaxis)
