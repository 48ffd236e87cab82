"""The examples in the docstrings of the public functions."""

import doctest
import inspect

import pytest

import metric_repair as mr


@pytest.mark.parametrize("name", [name for name in mr.__all__ if inspect.isfunction(getattr(mr, name))])
def test_the_example_runs(name):
    function = getattr(mr, name)
    (example,) = doctest.DocTestFinder().find(function, name, globs=dict(function.__globals__))
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed
