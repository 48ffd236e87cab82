"""Every algorithm on one graph, measured against OPT."""

from metric_repair.comparison.contest import applicable, optimum_algorithm, run_all, run_entry
from metric_repair.comparison.spreadsheets import summary_csv, supports_csv
from metric_repair.comparison.standings import Comparison, Contender, Optimum
from metric_repair.comparison.supports import closest, every_and_some

__all__ = [
    "Comparison",
    "Contender",
    "Optimum",
    "applicable",
    "closest",
    "every_and_some",
    "optimum_algorithm",
    "run_all",
    "run_entry",
    "summary_csv",
    "supports_csv",
]
