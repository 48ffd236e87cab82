"""A lesson: Short Path Cover, and a wheel on which its ratio is met."""

from metric_repair.algorithms.shared.narration import edge_list
from metric_repair.core.modes import FREEDOMS, Mode
from metric_repair.core.problem import Problem
from metric_repair.core.wording import counted
from metric_repair.course.small import broken_cycles, sample, smallest_cover
from metric_repair.course.spc_rounds import LIGHT_EDGES, disjoint_cycles_question, rounds, worst_case
from metric_repair.ui.document import Document, sample_document
from metric_repair.ui.learn.controls import controls, cover_mode, figure_height, slider, switch
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.onward import onward
from metric_repair.ui.stage import mount, show_figure
from metric_repair.views.figure import Figure, change_texts, cycle_marks
from metric_repair.views.learn.hitting_matrix import HittingFigure
from metric_repair.views.scene import whole_scene

_TEXT = r"""
Exact search gets slow, so let us settle for less. The matrix has a column for each broken cycle, and a cover is a
**hitting set**: rows with a mark in every column. Which row of a column is best? **Short Path Cover** does not even try
to guess. It finds a heavy edge and its shortest detour, moves *all*
those edges from the graph into the support, and repeats until nothing is broken.

Wasteful, but by a known amount. The cycles that it takes share no edge, so every repair pays for each separately.
After $r$ rounds you hold a proof that $\mathrm{OPT} \ge r$. And if no broken cycle has more than $L$ light edges, a
round takes at most $L + 1$ edges:

$$
|S| \le (L + 1)\, r \le (L + 1)\,\mathrm{OPT}.
$$

If weights may only rise, the heavy edge is no help. Leave it in the graph, take only the light edges, and the ratio
is $L$.

The bound is tight. On a wheel whose rim is the only broken cycle, one change is enough, yet the whole rim is
taken. The long spokes give the Verifier room to really move each of those edges.

**Try it.** Follow the rounds and watch the lower bound grow. Then open the worst case and stretch the rim.
"""


def _play() -> None:
    with controls():
        by_rounds = switch("View", {"rounds": "Rounds", "wheel": "Worst case"}, "spc-view") == "rounds"
        mode = cover_mode("spc-mode")
        if by_rounds:
            count = slider("Round", range(1, len(rounds(sample("tour"), mode)) + 1), 1, f"spc-round-{mode}")
        else:
            count = slider("Light edges L", LIGHT_EDGES, 4, "spc-rim")
    if by_rounds:
        mount(_round(count, mode).data, "lesson", figure_height())
        onward(sample_document("tour"), mode, played="spc")
    else:
        show_figure(figure := _wheel(count, mode), "lesson", figure_height())
        onward(Document(figure.scene.drawn, "A wheel"), mode, played="spc")


def _round(count: int, mode: Mode) -> HittingFigure:
    graph = sample("tour")
    cycles = rounds(graph, mode)
    menders = Problem(graph, mode).menders
    cycle, taken = cycles[count - 1], [edge for cycle in cycles[:count] for edge in menders(cycle)]
    outlook = "Another cycle is still broken."
    if count == len(cycles):
        outlook = f"Nothing is broken in what is left. The true OPT is {len(smallest_cover(graph, mode))}."
    title = f"{counted(len(taken), 'edge')} taken, and OPT ≥ {count}"
    marks = {**cycle_marks(cycle), "support": taken}
    figure = Figure(whole_scene(graph), marks, title=title, caption=f"{cycle}. {outlook}")
    return HittingFigure(figure, broken_cycles(graph), taken, cycles[:count], light_only=not FREEDOMS[mode].falls)


def _wheel(light_edges: int, mode: Mode) -> Figure:
    repair, optimal = worst_case(light_edges, mode)
    graph = repair.original
    scene = whole_scene(graph)
    return Figure(
        scene,
        {"support": repair.changed, "chosen": optimal},
        change_texts(repair, scene),
        legend={"support": "changed by Short Path Cover", "chosen": "enough on its own"},
        title=f"{counted(repair.size, 'change')}, where OPT is {len(optimal)}",
        caption=f"Changing {edge_list(graph, optimal)} alone would do. The ratio is {repair.size // len(optimal)}, "
        f"which is exactly {'L + 1' if FREEDOMS[mode].falls else 'L'}.",
    )


LESSON = Lesson(
    slug="short-path-cover",
    title="Short Path Cover",
    text=_TEXT,
    play=_play,
    still=lambda: _round(2, "general"),
    question=disjoint_cycles_question,
)
