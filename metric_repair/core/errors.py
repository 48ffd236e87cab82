"""The errors that the package raises on purpose."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from metric_repair.core.cycles import BrokenCycle


class MetricRepairError(Exception):
    """Base of every error of this package. The message is written for the user."""


class InputError(MetricRepairError, ValueError):
    """A graph, file or argument that cannot be used."""


class NotApplicableError(MetricRepairError, ValueError):
    """An algorithm was asked for a graph or a mode that it does not handle."""


class InfeasibleError(InputError):
    """The edges that may change allow no repair. ``cycle`` is a broken cycle that none of them can mend."""

    def __init__(self, message: str, cycle: "BrokenCycle") -> None:
        super().__init__(message, cycle)  # Both, so that the error survives pickling.
        self.cycle = cycle

    def __str__(self) -> str:
        return str(self.args[0])
