"""Sweeps of a generator's parameter, and the search for bad instances. Only the names in ``__all__`` are public."""

from metric_repair.experiments.bad_instances import find_bad_instance
from metric_repair.experiments.results import Row, Sweep
from metric_repair.experiments.sweeping import sweep

__all__ = ["Row", "Sweep", "find_bad_instance", "sweep"]
