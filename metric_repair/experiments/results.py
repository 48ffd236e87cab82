"""What a sweep returns: one row for each graph and algorithm."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Literal

from metric_repair.core.modes import Mode
from metric_repair.core.wording import counted
from metric_repair.formats import table_csv
from metric_repair.instances import GENERATORS

if TYPE_CHECKING:
    import pandas as pd

Status = Literal["finished", "out of time", "not applicable"]


@dataclass(frozen=True, kw_only=True)
class Row:
    """One algorithm on one graph. A run that did not finish has no answer of its own, and so no figures for one."""

    generator: str
    parameters: Mapping[str, float]
    seed: int
    mode: Mode
    algorithm: str
    status: Status
    edges: int
    opt: int | None  # Only where it is proven.
    lower_bound: int  # The best bound on OPT that any run on this graph proved.
    planted: int | None  # The number of errors that the generator planted, if it plants any.
    changes: int | None = None
    ratio: float | None = None  # To OPT.
    ratio_to_bound: float | None = None  # Never below the true ratio.
    recall: float | None = None  # The share of the planted errors that were changed.
    precision: float | None = None  # The share of the changes that fell on planted errors.
    seconds: float | None = None


_FIGURES = [field.name for field in fields(Row) if field.name not in ("generator", "parameters")]


@dataclass(frozen=True, repr=False)
class Sweep:
    """The ``rows``, by value, seed and algorithm. After a stop some are missing, and ``complete`` is false."""

    generator: str
    parameter: str
    rows: tuple[Row, ...]
    complete: bool

    def to_csv(self) -> str:
        """The rows as CSV, with a column for each parameter of the generator."""
        return table_csv(*self._table()).decode()

    def to_pandas(self) -> "pd.DataFrame":
        """The table of `to_csv`."""
        import pandas as pd

        header, lines = self._table()
        return pd.DataFrame([[float("nan") if cell is None else cell for cell in line] for line in lines], None, header)

    def _table(self) -> tuple[list[str], list[list[object]]]:
        used = self.rows[0].parameters if self.rows else {self.parameter}
        names = [known.name for known in GENERATORS[self.generator].parameters if known.default or known.name in used]
        lines = [
            [row.generator, *(row.parameters[name] for name in names), *(getattr(row, name) for name in _FIGURES)]
            for row in self.rows
        ]
        return ["generator", *names, *_FIGURES], lines

    def __repr__(self) -> str:
        ending = "" if self.complete else ", stopped early"
        return f"<Sweep of {self.generator} over {self.parameter}: {counted(len(self.rows), 'row')}{ending}>"
