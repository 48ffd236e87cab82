"""The sizes of the repairs as bars, against OPT."""

import plotly.graph_objects as go

from metric_repair.comparison import Comparison
from metric_repair.views.charts import styled
from metric_repair.views.palette import CHART

_LEAST_ROWS = 6  # A few bars do not swell to fill the chart.


def sizes_chart(comparison: Comparison) -> go.Figure:
    """Each bar is split where the smallest known repair ends, so what sticks out is surely more than needed."""
    optimum, entries = comparison.optimum, comparison.answered
    titles, sizes = [entry.title for entry in entries], [len(entry.support) for entry in entries]
    rows = max(len(entries), _LEAST_ROWS)
    best = optimum.high or 0
    chart = go.Figure()
    for name, lengths, marker in (
        ("needed", [optimum.low] * len(sizes), {"color": CHART["support"]}),
        ("perhaps needed", [best - optimum.low] * len(sizes), {"color": CHART["untouched"]}),
        ("more than OPT", [size - best for size in sizes], {"color": CHART["candidate"], "pattern_shape": "/"}),
    ):
        if any(lengths):
            hover = f"%{{y}}: %{{x:,}} {name}<extra></extra>"
            chart.add_bar(y=titles, x=lengths, name=name, orientation="h", marker=marker, hovertemplate=hover)
    labels = [f" {size:,}" for size in sizes]
    chart.add_scatter(
        y=titles, x=sizes, text=labels, mode="text", textposition="middle right", hoverinfo="skip", showlegend=False
    )
    return styled(
        chart,
        title_text=f"{comparison.graph.edge_noun.title()}s changed",
        barmode="stack",
        showlegend=True,
        legend={"orientation": "h", "traceorder": "normal", "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom"},
        xaxis={"range": [0, 1.1 * max(sizes, default=0) or 1], "visible": False, "fixedrange": True},
        yaxis={"range": [rows - 0.5, -0.5], "type": "category", "dtick": 1, "showgrid": False, "fixedrange": True},
    )
