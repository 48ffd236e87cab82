import csv
import io
import multiprocessing
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace

import pytest

import metric_repair as mr
from metric_repair.experiments import sweep
from metric_repair.experiments.plan import make_plan
from metric_repair.instances import generate
from metric_repair.views.experiments.sweep_charts import sweep_chart
from tests import reference

SMALL = {"generator": "plane", "parameter": "size", "values": [6, 5], "seeds": 3, "fixed": {"corrupted": 0.2}}


def untimed(result):
    return [replace(row, seconds=None) for row in result.rows]


@pytest.mark.parametrize(
    ("mode", "algorithms"),
    [("general", ["spc", "pivot"]), ("increase", ["greedy", "auto"]), ("decrease", ["dmr"])],
)
def test_rows_agree_with_brute_force_and_with_single_runs(mode, algorithms):
    result = sweep(**SMALL, mode=mode, algorithms=algorithms)
    order = [(row.parameters["size"], row.seed, row.algorithm) for row in result.rows]
    assert result.complete and order == [(n, seed, name) for n in (6, 5) for seed in range(3) for name in algorithms]
    for row in result.rows:
        instance = generate("plane", seed=row.seed, **row.parameters)
        repair, opt = (
            mr.repair(instance.graph, mode, row.algorithm, seed=row.seed),
            reference.optimum(instance.graph, mode),
        )
        found = len(set(repair.changed) & set(instance.planted))
        assert (row.status, row.changes, row.opt, row.lower_bound) == ("finished", repair.size, opt, opt)
        assert row.ratio == row.ratio_to_bound == repair.size / opt
        assert (row.recall, row.precision) == (found / len(instance.planted), found / repair.size)


@pytest.mark.slow
@pytest.mark.parametrize(
    "pool", [lambda: ThreadPoolExecutor(3), lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))]
)
def test_every_executor_gives_the_same_rows(pool):
    options = {**SMALL, "values": [9, 5], "algorithms": ["greedy", "pivot", "auto"], "time_limit": None}
    with pool() as executor:
        assert untimed(sweep(**options, executor=executor)) == untimed(sweep(**options))
        assert executor.submit(abs, -1).result() == 1


@pytest.mark.parametrize("threads", [False, True])
def test_a_stop_keeps_the_finished_rows_and_ends_the_run_in_hand(threads):
    counts, options = [], {"algorithms": ["exhaustive"], "seeds": 2, "time_limit": None}
    with ThreadPoolExecutor(1) as pool:  # Leaving the block would never end if the search on 20 vertices went on.
        result = sweep(
            "complete",
            "size",
            [4, 20],
            **options,
            executor=pool if threads else None,
            progress=lambda *count: counts.append(count),
            stop=lambda: len(counts) == 2,
        )
    assert not result.complete and counts == [(1, 4), (2, 4)]
    assert untimed(result) == untimed(sweep("complete", "size", [4], **options))


def test_a_run_that_is_stopped_midway_leaves_no_row():
    asked = iter(range(10**9))
    result = sweep("complete", "size", [20], algorithms=["exhaustive"], time_limit=None, stop=lambda: next(asked) > 50)
    assert result.rows == () and not result.complete


def test_a_fallback_is_not_reported_as_the_algorithms_answer():
    (row,) = sweep("complete", "size", [14], algorithms=["exhaustive"], seeds=1, time_limit=0).rows
    assert row.status == "out of time" and row.seconds > 0
    assert row.opt is row.changes is row.ratio is row.ratio_to_bound is None


def test_without_a_proof_the_ratio_is_against_a_bound_and_drawn_hollow(monkeypatch):
    from metric_repair.experiments import measuring

    def hurried(problem, algorithm, *, budget, seed=0):
        name = getattr(algorithm, "name", algorithm)
        return mr.repair(problem.graph, problem.mode, name, 0 if name == "auto" else None, seed)

    monkeypatch.setattr(measuring, "run_algorithm", hurried)
    options = {"fixed": None, "seeds": 2, "mode": "general", "algorithms": ["spc"], "time_limit": None}
    rows = sweep("complete", "size", [14], **options).rows
    assert all(row.opt is row.ratio is None and row.ratio_to_bound == row.changes / row.lower_bound for row in rows)
    chart = sweep_chart(make_plan("complete", "size", [14], **options), rows, "Vertices")
    drawn = [trace for trace in chart.data if trace.yaxis == "y" and any(trace.y)]
    assert [trace.marker.symbol for trace in drawn] == [("square-open", "square-open")]


def test_metrics_and_algorithms_that_do_not_apply():
    result = sweep("plane", "density", [0, 1], algorithms=["pivot", "spc"], seeds=[4], fixed={"corrupted": 0})
    assert [(row.edges, row.status, row.ratio) for row in result.rows][1:] == [
        (0, "finished", 1),
        (28, "finished", 1),
        (28, "finished", 1),
    ]
    assert result.rows[0].status == "not applicable" and result.rows[0].seconds is None


def test_the_tables_are_tidy():
    result = sweep("gnp", "density", [0.3, 0.6], seeds=2, fixed={"size": 7})
    lines, frame = list(csv.DictReader(io.StringIO(result.to_csv()))), result.to_pandas()
    assert list(lines[0]) == list(frame) and ",".join(frame) == (
        "generator,size,density,max_weight,seed,mode,algorithm,status,edges,opt,lower_bound,planted,changes,"
        "ratio,ratio_to_bound,recall,precision,seconds"
    )
    assert [float(line["ratio"]) for line in lines] == frame["ratio"].tolist() == [row.ratio for row in result.rows]
    assert {line["recall"] for line in lines} == {""} and frame["recall"].isna().all()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"generator": "moon"}, "Unknown generator 'moon'"),
        ({"parameter": "colour"}, "no parameter 'colour'"),
        ({"values": []}, "values must be a list"),
        ({"values": 5}, "values must be a list"),
        ({"values": [5, 6.5]}, "whole number"),
        ({"fixed": {"size": 5}}, "both swept and fixed"),
        ({"fixed": {"density": 2}}, "from 0 to 1"),
        ({"fixed": 3}, "map names to numbers"),
        ({"seeds": 0}, "at least one seed"),
        ({"seeds": [1, -1]}, "zero or more"),
        ({"seeds": 10**12}, "up to 100,000 graphs"),
        ({"algorithms": "spc"}, "algorithms must be a list"),
        ({"algorithms": ["magic"]}, "Unknown algorithm"),
        ({"algorithms": ["spc"], "mode": "decrease"}, "no decrease mode"),
        ({"mode": "up"}, "Unknown mode"),
        ({"time_limit": -1}, "time limit"),
    ],
)
def test_bad_arguments_are_refused_before_any_work(change, message):
    with pytest.raises(mr.MetricRepairError, match=message):
        sweep(**{**SMALL, **change}, stop=lambda: pytest.fail("The sweep began."))


@pytest.mark.slow
def test_imports_stay_light():
    code = (
        "import sys, metric_repair.cli; assert 'metric_repair.experiments' not in sys.modules;"
        "import metric_repair.experiments; assert not {'streamlit', 'plotly', 'pandas', 'dask'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
