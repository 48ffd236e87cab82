import math

import numpy as np
import pytest

from metric_repair.core.numbers import Scale
from metric_repair.diagnosis.slips import find_slip

WHOLE, TENTHS = Scale(), Scale(1)


@pytest.mark.parametrize(
    ("value", "estimate", "scale", "meant", "mistake"),
    [
        (178, 705, WHOLE, 718, "two digits swapped"),
        (1.9, 9.0, TENTHS, 9.1, "two digits swapped"),
        (4.2, 41, TENTHS, 42, "a moved decimal point"),
        (8170, 800, WHOLE, 817, "a moved decimal point"),
        (0.000123456789012, 0.0123, Scale(on_grid=False, exact=False), 0.0123456789012, "a moved decimal point"),
        (5523, 520, WHOLE, 523, "a doubled digit"),
        (817, 1820, WHOLE, 1817, "a digit dropped"),
        (954, 355, WHOLE, 354, "one wrong digit"),
    ],
)
def test_each_kind_of_slip_is_named(value, estimate, scale, meant, mistake):
    assert find_slip(value, estimate, 0, math.inf, scale) == (meant, mistake)


def test_a_slip_must_fit_the_range_the_table_and_the_error():
    assert str(find_slip(178, 705, 690, 720, WHOLE)) == "It may be 718 with two digits swapped"
    assert find_slip(178, 705, 690, 710, WHOLE) is None
    assert find_slip(817, 84, 0, math.inf, WHOLE) is None  # 81.7 is no whole number.
    assert find_slip(1021, 1017, 0, math.inf, WHOLE) is None  # 1012 is no nearer than 1021 itself.


@pytest.mark.parametrize(("value", "estimate"), [(2, 6), (88, 85), (1234, 1238), (7, 17), (0, 0)])
def test_what_any_change_would_be_is_no_slip(value, estimate):
    assert find_slip(value, estimate, 0, math.inf, WHOLE) is None


def test_few_arbitrary_errors_pass_for_slips():
    random = np.random.default_rng(0)
    truths = random.integers(100, 3000, 400)
    values = np.rint(truths * random.uniform(1.5, 4, 400) ** random.choice([-1, 1], 400))
    named = [find_slip(value, true, 0.9 * true, 1.1 * true, WHOLE) for value, true in zip(values, truths, strict=True)]
    assert sum(slip is not None for slip in named) < 0.2 * len(named)
