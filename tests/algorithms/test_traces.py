import json
import re
from dataclasses import asdict, replace

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metric_repair.algorithms import ALGORITHMS, record, record_verifier, run_algorithm, verifier_pseudocode
from metric_repair.algorithms.verifier_trace import worth_verifying
from metric_repair.core.budget import Budget
from metric_repair.core.problem import Problem
from metric_repair.instances import SAMPLES
from tests import reference
from tests.algorithms.runs import PLAYABLE, graphs_for, replay, run, stop_after, trace
from tests.strategies import graphs, modes

every_run = pytest.mark.parametrize(("name", "mode"), PLAYABLE)


def assert_presentable(steps, pseudocode):
    assert len(pseudocode) <= 12 and max(map(len, pseudocode.values())) <= 52
    assert steps[0].line == next(iter(pseudocode)) and steps[0].begins_iteration
    json.dumps([asdict(step) for step in steps])  # No NumPy number has slipped in.
    for step in steps:
        assert step.line in pseudocode
        assert len(step.text) <= 220 and step.text.endswith((".", "?"))
        assert not re.search(r"(?<![\d.,])1 (edges|cycles|changes|entries|sets|vertices)", step.text)
        assert step.question is None or set(step.chosen or step.heavy) <= set(step.question.answers)


@every_run
@settings(max_examples=20)
@given(data=st.data(), max_steps=st.sampled_from([2, 3, 7, 300]))
def test_a_trace_replays_to_the_result_of_the_plain_run(name, mode, data, max_steps):
    graph = data.draw(graphs_for(name, 5))
    recorded, plain = trace(graph, mode, name, max_steps=max_steps), run(graph, mode, name)
    assert replay(graph, recorded.steps) == (set(plain.cover), plain.graph.weights.tolist())
    assert (recorded.result.changes, recorded.result.lower_bound) == (plain.changes, plain.lower_bound)
    assert len(recorded.steps) == max_steps if recorded.capped else len(recorded.steps) <= max_steps
    # The closing step may set weights, but in a whole trace the algorithm's own steps have built the support.
    assert recorded.capped or replay(graph, recorded.steps[:-1])[0] == set(plain.cover)
    assert_presentable(recorded.steps, ALGORITHMS[name].pseudocode(mode))


@every_run
def test_a_trace_is_capped_only_if_a_step_is_left_out(name, mode):
    graph = SAMPLES[ALGORITHMS[name].sample].load()
    whole = trace(graph, mode, name)
    assert 8 <= len(whole.steps) <= 60
    assert_presentable(whole.steps, ALGORITHMS[name].pseudocode(mode))
    assert not trace(graph, mode, name, max_steps=len(whole.steps)).capped
    shorter = trace(graph, mode, name, max_steps=len(whole.steps) - 1)
    assert shorter.capped and shorter.steps[:-1] == whole.steps[:-2]


@every_run
def test_a_stopped_trace_of_eurodist_still_closes_on_its_result(name, mode):
    graph = SAMPLES["eurodist"].load()
    recorded = record(Problem(graph, mode), name, budget=stop_after(12), max_steps=50)
    assert replay(graph, recorded.steps) == (set(recorded.result.cover), recorded.result.graph.weights.tolist())
    assert ("ended early" in recorded.steps[-1].text) != recorded.result.finished


def test_the_closing_step_tells_the_support_from_the_changes():
    text = trace(SAMPLES["triangle"].load(), "general", "spc").steps[-1].text
    assert "2 changes" in text and "Of the 3 edges in the support, 1 keeps its weight" in text


@pytest.mark.parametrize("mode", ["general", "increase"])
def test_the_fpt_trace_grows_one_tree_for_each_depth(mode):
    graph = SAMPLES["tour"].load()
    recorded, cycles = trace(graph, mode, "fpt"), reference.broken_cycles(graph)
    nodes = {}
    for place, step in enumerate(recorded.steps):
        if step.node:
            assert step.node.parent is None or nodes[step.node.parent].state == "open"
            assert nodes.get(step.node.id, step.node)[:3] == step.node[:3]
            nodes[step.node.id] = step.node
        if "Verifier accepts" in step.text or "Verifier rejects" in step.text:
            support, _ = replay(graph, recorded.steps[:place])
            assert reference.covers(cycles, support, mode) == (step.node.state == "accepted") == (not step.heavy)
    roots = [node.label for node in nodes.values() if node.parent is None]
    assert roots == [f"k = {depth}" for depth in range(recorded.result.size + 1)]
    assert [node.state for node in nodes.values()].count("accepted") == 1


@given(graphs(5), modes, st.sets(st.integers(0, 9)), st.sampled_from([2, 4, 100]))
def test_the_verifier_trace_accepts_exactly_the_covers(graph, mode, support, max_steps):
    support = {edge for edge in support if edge < graph.edge_count}
    recorded = record_verifier(Problem(graph, mode), graph.mask(support), max_steps=max_steps)
    cycles, last = reference.broken_cycles(graph), recorded.steps[-1]
    assert recorded.verdict.ok == reference.covers(cycles, support, mode) == last.text.startswith("Accepted")
    assert replay(graph, recorded.steps) == (support, (recorded.verdict.graph or graph).weights.tolist())
    assert len(recorded.steps) <= max_steps
    assert_presentable(recorded.steps, verifier_pseudocode(mode))
    if not recorded.verdict.ok:
        (shown,) = [cycle for cycle in cycles if (cycle.heavy, cycle.light) == (last.heavy[0], set(last.light))]
        assert not reference.covers([shown], support, mode)


def test_the_verifier_trace_raises_the_support_and_shortens_it_again():
    graph = SAMPLES["shortcut"].load()
    edge = graph.edge_of("A", "B")
    graph = graph.with_weights(graph.weights + 4 * graph.mask([graph.edge_of("A", "D")]))
    steps = record_verifier(Problem(graph, "increase"), graph.mask([edge])).steps
    assert [step.weights[edge] for step in steps if edge in step.weights] == [13, 10]


@given(graphs(5), modes)
def test_the_verifier_opens_on_a_cover_and_shows_the_true_distances(graph, mode):
    support = worth_verifying(Problem(graph, mode))
    assert reference.covers(reference.broken_cycles(graph), support, mode)
    raised = graph.weights.copy()
    raised[list(support) if mode != "decrease" else []] = graph.weights.max(initial=0)
    distances = nx.floyd_warshall(graph.with_weights(raised).to_networkx())
    steps = record_verifier(Problem(graph, mode), graph.mask(support)).steps
    labels = next(step.labels for step in steps if step.line == "distances")
    wanted = {edge: distances[graph.u[edge]][graph.v[edge]] for edge in range(graph.edge_count)}
    assert {edge: float(label.removeprefix("d = ")) for edge, label in labels.items()} == pytest.approx(wanted)


def test_a_run_ends_beside_the_optimum_or_beside_what_is_known_of_it():
    problem = Problem(SAMPLES["iomr-worst-case"].load(), "increase")
    trace, best = record(problem, "iomr-fixed", budget=Budget()), run_algorithm(problem, "exhaustive", budget=Budget())
    closing = trace.beside(best).steps[-1]
    assert closing.text == "The graph is now a metric: 6 changes, where OPT is 3."
    assert closing.facts["Ratio to OPT"] == "2"
    unproved = trace.beside(replace(best, lower_bound=2)).steps[-1]
    assert unproved.text.endswith("where OPT is from 2 to 3.") and "Ratio to OPT" not in unproved.facts
