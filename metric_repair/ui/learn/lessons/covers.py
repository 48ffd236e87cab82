"""A lesson: the structure theorem and the Verifier."""

from metric_repair.course.basics import explain_support, light_cover_question
from metric_repair.course.small import judge, sample, smallest_cover
from metric_repair.ui.document import sample_document
from metric_repair.ui.learn.controls import Picked, controls, cover_mode, figure_height
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.onward import onward
from metric_repair.ui.stage import show_figure
from metric_repair.views.figure import Figure
from metric_repair.views.learn.lesson_figures import verdict_figure

_TEXT = r"""
Call the set $S$ of edges that you may change the **support**. It must hold an edge of every broken cycle, or that
cycle stays as it is. Such a set is a (regular) **cover**. If weights may only rise, it needs a *light* edge of each:
a **light cover**. The surprise is that in both cases the obvious condition is all there is:

$$
S \text{ supports a repair} \iff S \text{ is a cover.}
$$

The **Verifier** proves it by finding the weights. Raise every edge of $S$ to the largest weight $M$. Then give each
edge the length of the shortest path between its ends. Shortest-path lengths are always a metric.

Could an edge outside $S$ have moved? Only if some detour beats it. A detour through $S$ costs at least $M$, so it
cannot. A detour that avoids $S$ would close a broken cycle that $S$ missed. With a light cover, the same argument
shows that no edge *in* $S$ falls either.

So forget the numbers: one $O(n^3)$ computation supplies them. All the difficulty lies in choosing a small cover.

**Try it.** Click edges until the Verifier accepts, then try with fewer. Does your cover survive *Increase only*?
"""


def _play() -> None:
    graph, picked = sample("tour"), Picked("covers")
    with controls():
        mode = cover_mode("covers-mode")
        picked.clear_button()
    verdict = judge(graph, picked.edges, mode)
    title = "The Verifier accepts S" if verdict.ok else "Click edges to put them in S"
    figure = verdict_figure(verdict, picked.edges, title=title, caption=explain_support(graph, picked.edges, mode))
    show_figure(figure, "lesson", figure_height(), on_pick=picked.toggle)
    onward(sample_document("tour"), mode, played="verifier", support=picked.edges)


def _still() -> Figure:
    verdict = judge(sample("tour"), support := smallest_cover(sample("tour"), "general"), "general")
    return verdict_figure(verdict, support, caption=explain_support(sample("tour"), frozenset(support), "general"))


LESSON = Lesson(
    slug="covers", title="Supports are covers", text=_TEXT, play=_play, still=_still, question=light_cover_question
)
