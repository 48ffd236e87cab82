"""The examples in the docstrings of the public functions."""

import doctest
import inspect

import pytest

import metric_repair as mr
from metric_repair.experiments import find_bad_instance


@pytest.mark.parametrize("function", [*filter(inspect.isfunction, map(vars(mr).get, mr.__all__)), find_bad_instance])
def test_the_example_runs(function):
    (example,) = doctest.DocTestFinder().find(function, globs=dict(function.__globals__))
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed
