"""Every view of the Compare and Reductions pages, on awkward graphs."""

import re

import pytest

from metric_repair.reductions.descriptions import DESCRIPTIONS
from metric_repair.ui.compare.selection import VIEWS as COMPARE_VIEWS
from metric_repair.ui.reductions.bench import VIEWS as REDUCTION_VIEWS
from tests import reference
from tests.ui.pages import GRAPHS, HOSTILE, assert_holds_optimum, opened, settled, text_of


@pytest.mark.parametrize("name", GRAPHS)
def test_compare_copes(name):
    app = opened("pages/3_Compare.py", GRAPHS[name])
    for view in COMPARE_VIEWS:
        app.session_state["compare-view"] = view
        settled(app)
    low, high = re.search(r"\*\*(?:(\d+) ≤ OPT ≤|OPT =) (\d+)\*\*", text_of(app)).groups()
    assert_holds_optimum(name, int(low or high), int(high))


@pytest.mark.parametrize("name", [name for name in GRAPHS if name not in ("no edge", "tolerance")])
def test_reductions_cope(name):
    app = opened("pages/4_Reductions.py", GRAPHS[name])
    bench = app.session_state["bench"]
    for kind in DESCRIPTIONS:
        bench.kind, bench.chained = kind, True
        next(button for button in app.run().button if "current graph" in button.label).click().run()
        refused = (name, kind) == ("no vertex", "length-bounded-cut")
        assert bool(app.toast) == refused and (HOSTILE[0] in bench.source.name) != refused
        settled(app)
        equation = r":green\[\*\*(\d+) \(smallest .*\) = (\d+) \(OPT of the target\)(?: \+ (\d+) forced)?"
        source, target, forced = map(int, re.search(equation, text_of(app)).groups("0"))
        assert source == target + forced
        if kind == "increase-to-general" and name != "large":
            assert source == reference.optimum(GRAPHS[name], "increase")
        for bench.view in REDUCTION_VIEWS:
            assert not app.run().exception


@pytest.mark.parametrize("kind", DESCRIPTIONS)
def test_a_link_opens_its_reduction(kind):
    assert opened("pages/4_Reductions.py", reduction=kind).session_state["bench"].kind == kind


def test_a_damaged_link_opens_the_first_reduction():
    app = opened("pages/4_Reductions.py", reduction="<b>")
    assert not app.exception and app.session_state["bench"].kind == "multicut" and app.toast
