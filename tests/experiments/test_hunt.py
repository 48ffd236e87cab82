import pytest

import metric_repair as mr
from metric_repair.core.budget import Budget
from metric_repair.experiments.hunting import hunt, huntable
from tests import reference
from tests.reference import content


def finds(algorithm, mode="general", tries=120, seed=0, budget=None):
    return list(hunt(algorithm, mode, vertices=5, tries=tries, seed=seed, budget=budget or Budget()))


@pytest.mark.slow
@pytest.mark.parametrize(("algorithm", "mode"), [(a, mode) for mode in ("general", "increase") for a in huntable(mode)])
def test_the_find_is_as_bad_as_it_claims(algorithm, mode):
    history = finds(algorithm, mode)
    ratios, graph = [find.ratio for find in history if find], history[-1].repair.original
    assert len(history) == 120 and ratios == sorted(ratios)
    assert ratios[-1] == mr.repair(graph, mode, algorithm).size / reference.optimum(graph, mode) > 1


@pytest.mark.slow
def test_a_seed_fixes_the_find():
    first, again, other = (content(finds("spc", seed=seed)[-1].repair.original) for seed in (1, 1, 2))
    assert first == again != other


def test_a_stop_ends_the_search():
    asked = iter(range(10**9))
    assert 0 < len(finds("greedy", tries=10**9, budget=Budget(stop=lambda: next(asked) > 500))) < 500


def test_only_algorithms_that_can_miss_are_offered():
    assert huntable("decrease") == []
    assert {"spc", "greedy"} <= set(huntable("increase")) and not {"auto", "fpt", "pivot"} & set(huntable("increase"))
