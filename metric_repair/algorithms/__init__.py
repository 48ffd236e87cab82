"""The named algorithms: one table that lists them, and functions that run them or record their steps."""

from metric_repair.algorithms.exhaustive import OptimalSupports, optimal_supports
from metric_repair.algorithms.shared.algorithm import Algorithm
from metric_repair.algorithms.shared.counting import DeficitCounts, deficit_counts
from metric_repair.algorithms.shared.driving import Trace, record, run_algorithm
from metric_repair.algorithms.table import ALGORITHMS
from metric_repair.algorithms.verifier_trace import VERIFIER_IDEA, VerifierTrace, record_verifier, verifier_pseudocode

__all__ = [
    "ALGORITHMS",
    "VERIFIER_IDEA",
    "Algorithm",
    "DeficitCounts",
    "OptimalSupports",
    "Trace",
    "VerifierTrace",
    "deficit_counts",
    "optimal_supports",
    "record",
    "record_verifier",
    "run_algorithm",
    "verifier_pseudocode",
]
