"""Each change as a point: the farther from the diagonal, the more its weight moved."""

import numpy as np
import plotly.graph_objects as go

from metric_repair.core.revision import Revision
from metric_repair.views.charts import chart_text, styled
from metric_repair.views.palette import CHART

_MOST_POINTS = 2000


def old_against_new(revision: Revision, chosen: int | None) -> go.Figure:
    old, new, edges = revision.original.weights, revision.graph.weights, revision.changed[:_MOST_POINTS]
    top = 1.05 * float(max(old[edges].max(initial=0), new[edges].max(initial=0))) or 1
    chart = go.Figure()
    line = {"color": CHART["untouched"], "width": 1, "dash": "dot"}
    chart.add_scatter(x=[0, top], y=[0, top], name="unchanged", mode="lines", line=line, hoverinfo="skip")
    rose = new[edges] > old[edges]
    for name, part, symbol, colour in (
        ("raised", edges[rose], "triangle-up", CHART["light"]),
        ("lowered", edges[~rose], "triangle-down", CHART["heavy"]),
    ):
        chart.add_scatter(
            x=old[part],
            y=new[part],
            name=f"{len(part):,} {name}",
            mode="markers",
            marker={"symbol": symbol, "color": colour, "size": 11 if len(edges) < 60 else 7, "opacity": 0.8},
            customdata=part[:, np.newaxis].tolist(),
            text=[chart_text(revision.graph.edge_name(edge)) for edge in part],
            hovertemplate="%{text}<br>from %{x} to %{y}<extra></extra>",
        )
    if chosen is not None and revision.moves[chosen]:
        ring = {"symbol": "circle-open", "size": 20, "color": CHART["chosen"], "line": {"width": 3}}
        chart.add_scatter(x=[old[chosen]], y=[new[chosen]], marker=ring, showlegend=False, hoverinfo="skip")
    chart.update_traces(unselected_marker_opacity=0.8)  # The ring shows the choice, however it was made.
    cut = f" (the {len(edges):,} largest changes)" if len(edges) < len(revision.changed) else ""
    axis = {"range": [-0.02 * top, top], "fixedrange": True}
    return styled(
        chart,
        xaxis={**axis, "title": f"Old{cut}"},
        yaxis={**axis, "title": "New"},
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemclick": False, "itemdoubleclick": False},
        dragmode=False,
    )
