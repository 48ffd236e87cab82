"""A result as a table: the top of it for a notebook, and all of it as a DataFrame."""

import html
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from metric_repair.core.numbers import show_number

if TYPE_CHECKING:
    import pandas as pd

SHOWN_ROWS = 10
NO_MATHS = "tex2jax_ignore mathjax_ignore"  # Classes without which a notebook typesets labels that hold a "$".


class Table(NamedTuple):
    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]
    length: int  # Of the whole table, of which the rows may be only the first.

    def to_pandas(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame([list(row) for row in self.rows], columns=list(self.columns))

    def html(self, headline: str, notes: Sequence[str] = ()) -> str:
        """In the notebook's own style. All text is escaped."""
        parts = [f"<p><b>{html.escape(headline)}</b></p>"]
        if self.rows:
            head, body = self._line("th", self.columns), "".join(self._line("td", row) for row in self.rows)
            parts.append(
                f'<table class="dataframe" style="margin-left: 0"><thead>{head}</thead><tbody>{body}</tbody></table>'
            )
        if hidden := self.length - len(self.rows):
            notes = [f"… and {hidden:,} more: to_pandas() has them all.", *notes]
        parts += [f"<p><small>{html.escape(note)}</small></p>" for note in notes]
        return f'<div class="{NO_MATHS}">{"".join(parts)}</div>'

    def _line(self, tag: str, values: Sequence[Any]) -> str:
        cells = (_cell(tag, value, first) for value, first in zip(values, self.rows[0], strict=True))
        return f"<tr>{''.join(cells)}</tr>"


class Tabular(ABC):
    """A result that a notebook shows as its sentence, its first rows and its notes."""

    @abstractmethod
    def _table(self, most: int | None) -> Table:
        """The first ``most`` rows, or all."""

    def to_pandas(self) -> "pd.DataFrame":
        """A new DataFrame with all the rows of which a notebook shows the first."""
        return self._table(None).to_pandas()

    def _repr_html_(self) -> str:
        return self._table(SHOWN_ROWS).html(str(self), getattr(self, "notes", ()))


def _cell(tag: str, value: Any, first_of_column: Any) -> str:
    text = "" if value is None else show_number(value) if isinstance(value, float) else str(value)
    side = "left" if isinstance(first_of_column, str) else "right"
    return f'<{tag} style="text-align: {side}">{html.escape(text)}</{tag}>'
