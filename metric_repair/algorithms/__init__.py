"""The named algorithms: one table that lists them, and functions that run them or record their steps."""

from metric_repair.algorithms.exhaustive import OptimalSupports, optimal_supports
from metric_repair.algorithms.shared.algorithm import Algorithm
from metric_repair.algorithms.shared.choosing import Choice, as_algorithm, as_algorithms
from metric_repair.algorithms.shared.counting import DeficitCounts, deficit_counts
from metric_repair.algorithms.shared.driving import Trace, check_seed, record, run_algorithm
from metric_repair.algorithms.shared.own_function import Fault, NotACoverError, fault_of
from metric_repair.algorithms.table import ALGORITHMS
from metric_repair.algorithms.verifier_trace import VERIFIER_IDEA, VerifierTrace, record_verifier, verifier_pseudocode

__all__ = [
    "ALGORITHMS",
    "VERIFIER_IDEA",
    "Algorithm",
    "Choice",
    "DeficitCounts",
    "Fault",
    "NotACoverError",
    "OptimalSupports",
    "Trace",
    "VerifierTrace",
    "as_algorithm",
    "as_algorithms",
    "check_seed",
    "deficit_counts",
    "fault_of",
    "optimal_supports",
    "record",
    "record_verifier",
    "run_algorithm",
    "verifier_pseudocode",
]
