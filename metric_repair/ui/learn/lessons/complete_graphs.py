"""A lesson: the 5-cycle cover, and IOMR-fixed's bad family."""

from dataclasses import replace

import streamlit as st

from metric_repair.algorithms.shared.narration import edge_list
from metric_repair.course import complete
from metric_repair.ui.document import Document, sample_document
from metric_repair.ui.learn.controls import controls, figure_height, slider, switch
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.onward import onward
from metric_repair.ui.stage import show_chart, show_figure
from metric_repair.views.figure import Figure, cycle_marks
from metric_repair.views.learn.lesson_charts import table_chart
from metric_repair.views.scene import whole_scene

_TEXT = r"""
In a complete graph every cycle has all its chords, so short cycles say a lot about long ones. Let weights only rise.

If a chord outweighs the light edges that it skips, they form a smaller broken cycle, and a light edge of that covers
the large one. So only **unit cycles** matter, where no chord does. Light-cover all broken cycles of up to five edges,
and suppose that a longer unit cycle escapes. Each of the four chords drawn here shortens it to a broken cycle of at
most five edges, whose other light edges you did not take. So you took all four chords.

They form a 4-cycle, and *both its diagonals are light edges* of the long cycle. Add a diagonal to every 4-cycle in
your cover, and none escapes. This **5-cycle cover** takes $O(n^5)$ time, and with well-chosen diagonals
its ratio is $O(\mathrm{OPT}^{1/3})$.

Looking only at triangles is riskier. **IOMR-fixed** sweeps the table once, raising each entry as far as they demand.
Put $4, 8, \dots, 2^n$ in the first row and zeros elsewhere. It trusts that row and changes the other $\binom{n-1}{2}$
entries, though raising $n - 2$ in the row itself would do.

**Try it.** Click each chord, on a cycle of any length. Then grow IOMR-fixed’s table.
"""


def _play() -> None:
    with controls():
        by_chords = switch("View", {"chords": "Four chords", "iomr": "IOMR-fixed"}, "complete-view") == "chords"
        if by_chords:
            size = slider("Edges in the cycle", complete.CYCLE_LENGTHS, 7, "unit-cycle-length")
        else:
            size = slider("Rows n", complete.TABLE_SIZES, 6, "iomr-size")
    if by_chords:
        _show_chords(size)
    else:
        _show_tables(size)


def _show_chords(length: int) -> None:
    key = f"chord-{length}"
    figure = _chord_figure(length, st.session_state.get(key, -1))
    show_figure(figure, "lesson", figure_height(), on_pick=lambda edge: st.session_state.update({key: edge}))
    onward(sample_document("unit-cycle"), "increase", played="five-cycle")


def _chord_figure(length: int, clicked: int = -1) -> Figure:
    square = complete.chord_square(length)
    graph, short = square.cycle.graph, square.shortcuts.get(clicked)
    figure = Figure(
        whole_scene(graph),
        {**cycle_marks(square.cycle), "support": square.shortcuts, "chosen": square.diagonals},
        legend={"heavy": "heavy edge", "light": "light edge", "support": "chord in the cover", "chosen": "diagonal"},
        title="Click a chord to see why it was taken",
        caption=f"The diagonals of the four chords are {edge_list(graph, square.diagonals)}, and either covers the "
        "long cycle. The table’s other chords are not drawn.",
    )
    if short:
        marks = {**cycle_marks(short), "support": square.shortcuts}
        caption = f"{short}. Any other light edge of it would have covered the long cycle too."
        figure = Figure(figure.scene, marks, title="Click the rim to see the diagonals again", caption=caption)
    return figure


def _show_tables(size: int) -> None:
    case = complete.iomr_case(size)
    graph = case.repair.original
    tables = {
        f"IOMR-fixed: {case.repair.size} changed": case.repair.graph,
        f"Optimal: {case.optimum} changed": case.best,
    }
    for column, (title, repaired) in zip(st.columns(2), tables.items(), strict=True):
        with column:
            show_chart(table_chart(graph, repaired, title), f"table-{title[0]}", 410)
    st.info(f"{complete.describe_iomr(size)} Changed entries are green, and each shows twice.")
    onward(Document(graph, "IOMR-fixed’s bad table"), "increase", played="iomr-fixed")


LESSON = Lesson(
    slug="complete-graphs",
    title="Complete graphs",
    text=_TEXT,
    play=_play,
    still=lambda: replace(_chord_figure(7), title=""),
    question=complete.ratio_question,
)
