"""A lesson: why chordless cycles are not enough, and the FPT algorithm."""

from metric_repair.core.graph import Graph
from metric_repair.core.wording import counted
from metric_repair.course import chords
from metric_repair.course.small import judge, list_moves
from metric_repair.ui.document import sample_document
from metric_repair.ui.learn.controls import controls, figure_height, slider, switch
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.onward import onward
from metric_repair.ui.stage import show_chart, show_figure
from metric_repair.views.figure import Figure
from metric_repair.views.learn.lesson_charts import window_chart
from metric_repair.views.learn.lesson_figures import verdict_figure

_TEXT = r"""
A **chord** is an edge across a cycle. It cuts a broken cycle in two, and one half is still broken: either the chord
outweighs the stretch that it skips, or it can stand in for that stretch. So a broken graph always has a broken
*chordless* cycle.

Let no chordless cycle, broken or not, have more than $\varsigma$ edges. Find a broken one, try each of its edges in
the support $S$, and repeat. But there is a trap. $S$ can cover them all and miss a cycle with a chord. Any
new weights then leave some chordless cycle broken.

The **FPT algorithm** escapes without knowing those weights. Among chordless cycles that meet $S$ in the same edges,
two break first. If an edge of $S$ gets too long, it is the one with the least weight outside $S$. If $S$ gets too
short, it is the **most lopsided**: outside $S$, its longest edge less the others is largest. So the search branches
on their edges too.

With $k$ = OPT, that is at most $2\varsigma k^\varsigma$ branches, $k$ levels deep. For fixed $\varsigma$ only the
polynomial work in a node grows with the graph, so the problem is *fixed-parameter tractable*. Every optimal
support is a leaf, so they number at most $(2\varsigma k^{\varsigma})^{k}$.

**Try it.** A–C covers both broken triangles. Find a weight for it that mends both. When you give up, move A–D.
"""

_CHART_HEIGHT = 120


def _play() -> None:
    with controls():
        trap = switch("View", {"trap": "The trap", "supports": "Optimal supports"}, "chordless-view") == "trap"
        original = chords.square()
        if trap:
            chord, side = (
                slider(f"Weight of A–{end}", values, int(original.weights[original.edge_of("A", end)]), f"square-{end}")
                for end, values in (("C", chords.CHORD_WEIGHTS), ("D", chords.SIDE_WEIGHTS))
            )
        else:
            count = chords.count_supports(original)
            number = slider("Optimal support", range(1, len(count.supports) + 1), 1, "square-support")
    if trap:
        _show_trap(chords.square(chord, side), chord)
    else:
        _show_support(original, count, number)
    onward(sample_document("chordless-not-enough"), played="fpt")


def _show_trap(graph: Graph, weight: int) -> None:
    show_figure(_trap_figure(graph), "lesson", figure_height(_CHART_HEIGHT + 8))
    chart = window_chart(chords.chord_windows(graph), "A–C", weight, chords.CHORD_WEIGHTS[-1])
    show_chart(chart, "windows", _CHART_HEIGHT)


def _trap_figure(graph: Graph) -> Figure:
    chord = graph.edge_of("A", "C")
    verdict, outer = judge(graph, (), "general"), judge(graph, [chord], "general").cycle
    caption = "No cycle is broken."
    if verdict.cycle:
        reason = (
            f"{outer}. A–C is not on that cycle, so no weight for it can help."
            if outer
            else "Another weight for A–C would mend it all."
        )
        caption = f"{verdict.cycle}. {reason}" if verdict.cycle != outer else reason
    return verdict_figure(verdict, [chord], caption=caption)


def _show_support(graph: Graph, count: chords.SupportCount, number: int) -> None:
    support = count.supports[number - 1]
    verdict = judge(graph, support, "general")
    caption = (
        f"This one gives {list_moves(verdict)}. With ς = {count.chordality} and OPT = {count.optimum} the bound is "
        f"{count.bound:,}: generous, but the same for a graph of any size."
    )
    title = counted(len(count.supports), "optimal support")
    show_figure(verdict_figure(verdict, support, title=title, caption=caption), "lesson", figure_height())


LESSON = Lesson(
    slug="chordless-cycles",
    title="Chordless cycles and exact search",
    text=_TEXT,
    play=_play,
    still=lambda: _trap_figure(chords.square()),
    question=chords.false_cover_question,
)
