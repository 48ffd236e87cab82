"""Numbers that stand for "no route", such as -1, 99999 or the largest value of a machine type."""

import re
import sys
from collections.abc import Sequence

import numpy as np

from metric_repair.core.numbers import LARGEST_EXACT_INTEGER, plain_number
from metric_repair.core.types import Floats, Mask

NEGATIVE = "negative"  # In place of a number: every value below zero.
Marker = float | str

_WHOLE_MAXIMA = {float(2**bits - 1): 2**bits - 1 for bits in (15, 16, 30, 31, 32, 53, 62, 63, 64)}
_FLOAT_MAXIMA = (float(np.finfo(np.float32).max), sys.float_info.max)
_PRINTED_PRECISION = 1e-5  # Programs print a huge marker with as few as six digits.
_FAR_ABOVE = 100  # A repeated value of any shape is suspect at this multiple of all the others.


def is_marked(values: Floats, markers: Sequence[Marker]) -> Mask:
    marked = np.zeros(values.shape, np.bool_)
    for marker in markers:
        if isinstance(marker, str):
            marked |= values < 0
        elif abs(marker) > LARGEST_EXACT_INTEGER:
            marked |= np.abs(values / marker - 1) < _PRINTED_PRECISION
        else:
            marked |= values == marker
    return marked


def spell_marker(value: float) -> str:
    return repr(_WHOLE_MAXIMA.get(value, plain_number(value)))


def is_marker_digits(digits: str) -> bool:
    """Whether a whole number is all nines, or the largest of a machine type."""
    return re.fullmatch(r"9{3,}", digits) is not None or int(digits) in _WHOLE_MAXIMA.values()


def has_marker_shape(value: float) -> bool:
    return _is_maximum(value) or re.fullmatch(r"9{3,}(?:\.9+)?|10{3,}|1e\+\d+", spell_marker(value)) is not None


def likely_marker(values: Floats) -> float | None:
    """The largest value, if its shape and its distance from the others speak against its being measured."""
    largest = float(values.max(initial=0))
    others = values < largest
    runner_up = float(values.max(where=others, initial=0))
    repeated = len(values) - np.count_nonzero(others) > 1
    if not runner_up:
        return largest if largest > 2**30 and _is_maximum(largest) else None
    if not has_marker_shape(largest):
        margin = _FAR_ABOVE if repeated and largest.is_integer() else np.inf
    elif spell_marker(largest).startswith("10"):  # A round number may well be a distance.
        margin = 3 if repeated else 10
    else:
        margin = 1 if largest > 2**30 or (repeated and largest > 9000) else 1.5
    return largest if largest / margin >= runner_up else None


def _is_maximum(value: float) -> bool:
    huge = any(abs(value / maximum - 1) < _PRINTED_PRECISION for maximum in _FLOAT_MAXIMA)
    return huge or value in _WHOLE_MAXIMA
