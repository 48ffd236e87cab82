"""What a sweep returns: one row for each graph and algorithm."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from statistics import fmean
from typing import TYPE_CHECKING, Literal

from metric_repair.core.display import SHOWN_ROWS, Table
from metric_repair.core.modes import Mode
from metric_repair.core.wording import counted
from metric_repair.formats import table_csv
from metric_repair.instances import GENERATORS

if TYPE_CHECKING:
    import pandas as pd

Status = Literal["finished", "out of time", "not applicable", "not a cover", "error"]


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
    note: str | None = None  # Only for a user's function: what went wrong, if anything.


_FIGURES = [field.name for field in fields(Row) if field.name not in ("generator", "parameters", "note")]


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
        figures = [*_FIGURES, "note"] if any(row.note is not None for row in self.rows) else _FIGURES
        lines = [
            [row.generator, *(row.parameters[name] for name in names), *(getattr(row, name) for name in figures)]
            for row in self.rows
        ]
        return ["generator", *names, *figures], lines

    def _repr_html_(self) -> str:
        """A line for each value and a column for each algorithm, with the first failure of each function."""
        runs: dict[float, dict[str, list[Row]]] = {}
        failures: dict[str, str] = {}
        for row in self.rows:
            value = row.parameters[self.parameter]
            runs.setdefault(value, {}).setdefault(row.algorithm, []).append(row)
            if row.note:
                failures.setdefault(
                    row.algorithm, f"{row.algorithm} at {self.parameter} {value}, seed {row.seed}: {row.note}"
                )
        columns = [self.parameter, *dict.fromkeys(row.algorithm for row in self.rows)]
        lines = [[value, *map(_mean_ratio, by_name.values())] for value, by_name in runs.items()]
        key = "Mean ratios to OPT; “≤” where OPT is not proven. to_pandas() has every run."
        return Table(columns, lines[:SHOWN_ROWS], len(lines)).html(repr(self)[1:-1], [key, *failures.values()])

    def __repr__(self) -> str:
        ending = "" if self.complete else ", stopped early"
        return f"<Sweep of {self.generator} over {self.parameter}: {counted(len(self.rows), 'row')}{ending}>"


def _mean_ratio(rows: Sequence[Row]) -> str:
    rated = [row for row in rows if row.ratio_to_bound is not None]
    others = Counter(row.status for row in rows if row.status != "finished")
    parts = [f"{count} × {status}" for status, count in others.items()]
    if rated:
        sign = "≤ " if any(row.opt is None for row in rated) else ""
        parts.insert(0, f"{sign}{fmean(row.ratio_to_bound or 0 for row in rated):.2f}")
    return ", ".join(parts)
