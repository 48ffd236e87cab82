"""A lesson: the gadget, one copy at a time."""

from metric_repair.course.growing_gadget import THREE_DETOURS, Contest, contest, copies_question, copy_counts
from metric_repair.reductions.sources import SourceInstance
from metric_repair.ui.document import Document
from metric_repair.ui.learn.controls import controls, figure_height, slider
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.onward import onward
from metric_repair.ui.stage import show_figure
from metric_repair.views.figure import Figure
from metric_repair.views.learn.lesson_figures import framed_as
from metric_repair.views.scene import whole_scene

_TEXT = r"""
Suppose that you own a solver for general repair, but your weights may only rise. The solver will happily lower a
heavy edge $st$. You cannot forbid that, but you can make it too expensive.

The **gadget** gives $st$ an understudy: a new vertex $v$ with

$$
w(sv) = Z, \qquad w(vt) = Z - w(st),
$$

where $Z$ exceeds every old weight. The triangle $s, v, t$ is an exact tie. So any detour that beats $st$ also beats
$sv$, once you extend it to $v$: each broken cycle gets a twin with the same old light edges, which does not use $st$.
Nothing else breaks: a cycle through two new vertices holds two edges of weight $Z$.

A light edge covers a cycle and all its twins at once. Without one, you pay again for every copy of $v$. With
$|E| + 1$ copies for each heavy edge, that costs more than changing the whole old graph. The best general repair is
now a light cover, and OPT is the increase-only OPT that you wanted.

So an algorithm for general repair *on all graphs* serves both. One for complete graphs need not, as the new graph is
not complete. Whether that case reduces too is open.

**Try it.** Add copies one by one, until lowering S–T stops paying.
"""


def _play() -> None:
    counts = copy_counts(THREE_DETOURS)
    with controls():
        copies = slider("Copies of the new vertex", counts, 1, "gadget-copies")
    found = contest(THREE_DETOURS, copies)
    show_figure(framed_as(_figure(found), contest(THREE_DETOURS, counts[-1]).graph), "lesson", figure_height())
    onward(
        Document(found.graph, "A gadget"),
        source=SourceInstance("increase-to-general", "From the course", THREE_DETOURS),
    )


def _figure(found: Contest) -> Figure:
    return Figure(
        whole_scene(found.graph),
        {"heavy": found.lowering, "support": found.raising},
        legend={"heavy": "one cover: the heavy edges", "support": "another: old light edges"},
        title=f"General OPT here: {found.optimum}. Increase-only OPT of the old graph: {len(found.raising)}.",
        caption=f"{found} {_winner(len(found.lowering), len(found.raising))}",
    )


def _winner(lowering: int, raising: int) -> str:
    if lowering == raising:
        return "A tie: a general solver might still lower it."
    return "A general solver lowers it." if lowering < raising else "Every optimal support is now a light cover."


LESSON = Lesson(
    slug="increase-to-general",
    title="Increase-only reduces to general",
    text=_TEXT,
    play=_play,
    still=lambda: _figure(contest(THREE_DETOURS, 3)),
    question=copies_question,
)
