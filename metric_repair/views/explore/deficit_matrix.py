"""The deficit of every edge as a heat map."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from metric_repair.core.cycles import BrokenCycle
from metric_repair.views.charts import chart_text, styled
from metric_repair.views.explore.deficit_grid import DeficitGrid
from metric_repair.views.palette import CHART
from metric_repair.views.short_names import TICK_LENGTH, short_names

_MOST_TICKS = 30
_DEFICIT_COLOURS = [[0, "rgba(141,151,168,0.16)"], [1e-9, "rgba(224,100,16,0.25)"], [1, "rgba(224,100,16,1)"]]


def deficit_matrix(grid: DeficitGrid, cycle: BrokenCycle | None) -> go.Figure:
    """The deficits as a heat map, with the cycle's cells outlined."""
    names, deficits, block, directed = grid
    worst = float(np.nan_to_num(deficits).max(initial=0))
    labels = [chart_text(name) for name in names]
    heatmap = go.Heatmap(
        z=deficits,
        x=labels,
        y=labels,
        zmin=0,
        zmax=worst or 1,
        xgap=int(len(names) <= _MOST_TICKS),
        ygap=int(len(names) <= _MOST_TICKS),
        colorscale=_DEFICIT_COLOURS,
        showscale=worst > 0,
        colorbar={"orientation": "h", "thickness": 8, "y": 0, "yanchor": "bottom", "yref": "container", "len": 0.7},
        texttemplate="%{z:.3~g}" if len(names) <= 9 else None,
        textfont={"size": 13},
        hoverongaps=False,
        hovertemplate="%{y} " + ("→" if directed else "–") + " %{x}<br>deficit %{z}<extra></extra>",
    )
    short = short_names(names, TICK_LENGTH)
    ticks = [chart_text(name) for name in short]
    axis = {"type": "category", "showgrid": False, "constrain": "domain", "tickfont": {"size": 10}}
    # Unlike fixed tick values, aliases let Plotly skip labels that a narrow window has no room for.
    aliases = dict(zip(labels, ticks, strict=True))
    axis |= {"labelalias": aliases, "showticklabels": len(names) <= _MOST_TICKS}
    # Margins that Plotly works out by itself cost several redraws at every click.
    longest = max(map(len, short), default=0) if len(names) <= _MOST_TICKS else 0
    room = 10 + 5.6 * longest
    axis |= {"automargin": False, "fixedrange": len(names) <= _MOST_TICKS}
    title = "Deficit of each arc, row → column" if directed else "Deficit of each edge"
    return styled(
        go.Figure(heatmap),
        title_text=title if block == 1 else f"Worst deficit in each block of {block} × {block}",
        margin={"l": room, "b": 60 + (room if longest > 3 else 20), "autoexpand": False},
        xaxis={**axis, "tickangle": -90 if longest > 3 else 0},
        yaxis={**axis, "autorange": "reversed", "scaleanchor": "x", "constraintoward": "top"},
        shapes=_outlines(cycle, block) if cycle else [],
    )


def _outlines(cycle: BrokenCycle, block: int) -> list[dict[str, Any]]:
    shapes = []
    # The heavy edge's outline is white on black, to show on orange in either theme.
    strokes = [(edge, CHART["light"], 2) for edge in cycle.light[:12]]
    for edge, colour, width in (*strokes, (cycle.heavy, "black", 4), (cycle.heavy, "white", 1.5)):
        u, v = int(cycle.graph.u[edge]) // block, int(cycle.graph.v[edge]) // block
        line = {"color": colour, "width": width}
        shapes += [
            {"type": "rect", "x0": x - 0.5, "x1": x + 0.5, "y0": y - 0.5, "y1": y + 0.5, "line": line}
            for x, y in ([(v, u)] if cycle.graph.directed else [(u, v), (v, u)])
        ]
    return shapes
