"""The few entries that noise cannot explain. See docs/suspects.md."""

from metric_repair.diagnosis.ranked_list import Suspect, Suspects
from metric_repair.diagnosis.suspects.finding import find_suspects

__all__ = ["Suspect", "Suspects", "find_suspects"]
