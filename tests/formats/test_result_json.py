import json

import metric_repair as mr
from metric_repair.core.graph import Graph
from metric_repair.formats import repair_json, report_json

ARCS = Graph.from_edges([("a", "b", 1), ("b", "c", 1), ("a", "c", 9)], directed=True)


def test_the_json_states_the_problem_that_was_answered():
    report = json.loads(report_json(mr.check(ARCS, noise=0.05)))
    repair = json.loads(repair_json(mr.repair(ARCS, noise=0.05, locked=[("a", "c")])))
    assert (report["noise"], report["directed"]) == (repair["noise"], repair["directed"]) == (0.05, True)
    assert repair["locked"] == [["a", "c"]]
    assert [(change["u"], change["v"]) for change in repair["changes"]] in ([("a", "b")], [("b", "c")])
