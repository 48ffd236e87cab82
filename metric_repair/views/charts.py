"""What all Plotly charts share."""

import html
from typing import Any

import pandas  # noqa: F401  Plotly fails on a pandas that another thread is still importing, so wait for that here.
import plotly.graph_objects as go


def chart_text(text: object) -> str:
    """Plotly reads some HTML in its texts, so a user's label has to be escaped."""
    return html.escape(str(text), quote=False)


def styled(chart: go.Figure, title_text: str = "", margin: dict[str, Any] | None = None, **layout: Any) -> go.Figure:
    shared = {
        "margin": {"l": 4, "r": 4, "t": 30, "b": 4, **(margin or {})},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "title": {"text": title_text, "font": {"size": 15}, "x": 0, "y": 0.99, "yanchor": "top"},
        "font": {"size": 13},
    }
    for name, value in (shared | layout).items():  # `update_layout` takes several times as long, at every click.
        chart.layout[name] = value
    return chart
