"""A lesson beyond the paper: fewest changes, the nearest metric and suspects, against the truth."""

from dataclasses import replace

import streamlit as st

from metric_repair.course import noisy_table as noisy
from metric_repair.course.noisy_table import NoisyTable, Treatment, Treatments
from metric_repair.ui import jobs
from metric_repair.ui.document import Document
from metric_repair.ui.learn.controls import controls, figure_height, slider
from metric_repair.ui.learn.lesson import Lesson
from metric_repair.ui.learn.onward import onward
from metric_repair.ui.stage import screen_less, show_figure
from metric_repair.ui.text import plain
from metric_repair.views.figure import Figure
from metric_repair.views.scene import whole_scene

_TEXT = r"""
This lesson goes beyond the paper. Real tables have two kinds of error: a little **noise** in every entry, and a few
**blunders**. Here the truth is known, so each method can be marked.

- **Fewest changes** is the paper’s problem. It counts a tiny deficit like a huge one, so it spends changes on noise.
  And it asks only that the new weights be valid, not that they be likely.
- The **nearest metric** has the least sum of squared changes. That suits noise. But it would rather move many entries
  a little than one a lot, so it smears a blunder over its neighbours.
- **Suspects** lets every entry be off by a share $\varepsilon$. A cycle then counts as broken only if
  $(1 - \varepsilon)\, w(h) > (1 + \varepsilon) \sum_{e \ne h} w(e)$. Supports are still covers, so a small cover of
  *these* cycles is a short list of what noise cannot explain. Each gets an estimate.

The last leaves the noise in, so its result need not be a metric. If you need one, take the suspects first and the
nearest metric after. None of them can see a blunder that breaks no cycle.

**Try it.** Turn the noise off, and then the blunders. When is each method at its best?
"""

_SECONDS = 20
_PERCENT, _BLUNDERS = 5, 4


def _play() -> None:
    with controls():
        percent = slider("Noise, up to this many %", noisy.NOISE_PERCENTS, _PERCENT, "noisy-percent")
        count = slider("Blunders", noisy.BLUNDER_COUNTS, _BLUNDERS, "noisy-blunders")
    table = noisy.noisy_table(percent, count)
    job = jobs.ensure("noisy", (percent, count), lambda job: noisy.treat(table, job.budget(_SECONDS)))
    if not job.done:
        jobs.watch(job, lambda: _show_progress(job.elapsed))
        show_figure(_truth(table), "waiting", figure_height(80))
    elif job.result:
        _show_treatments(table, job.result)
    else:
        st.error(plain(job.error))
    onward(Document(table.graph, "A noisy table", planted=table.graph.mask(table.blunders).nonzero()[0]))


def _show_progress(seconds: float) -> None:
    st.progress(min(1.0, seconds / _SECONDS), "Treating the table in three ways.")


def _show_treatments(table: NoisyTable, found: Treatments) -> None:
    for column, treatment in zip(st.columns(3, gap="xsmall"), found[:3], strict=True):
        with column:
            show_figure(
                _figure(table, treatment), f"lesson-{treatment.name}", screen_less(470, least=280), compact=True
            )
    rows = [("Method", "Entries changed", "Blunders among them", "Error against the truth (root mean square)")]
    rows += [("---", "--:", "--:", "--:"), ("None", "0", "0", f"{table.error(table.graph):.1f}")]
    for name, graph, changed, finished in found:
        hits = f"{len(changed & table.blunders)} of {len(table.blunders)}"
        rows.append(
            (name if finished else f"{name} (ended early)", str(len(changed)), hits, f"{table.error(graph):.1f}")
        )
    st.container(key="lesson-scores").markdown("\n".join(f"| {' | '.join(cells)} |" for cells in rows))


def _figure(table: NoisyTable, treatment: Treatment) -> Figure:
    changed, blunders = treatment.changed, table.blunders
    return Figure(
        replace(whole_scene(table.graph), weighted=False),
        {"support": sorted(changed - blunders), "chosen": changed & blunders, "heavy": blunders - changed},
        legend={"chosen": "blunder changed", "heavy": "blunder left", "support": "other change"},
        title=treatment.name,
    )


def _truth(table: NoisyTable) -> Figure:
    graph = table.graph
    texts = {edge: f"{graph.weights[edge]:.0f}, truly {table.truth[edge]:.0f}" for edge in table.blunders}
    title = f"{graph.edge_count} distances between {graph.vertex_count} towns"
    return Figure(whole_scene(graph), {"heavy": table.blunders}, texts, legend={"heavy": "blunder"}, title=title)


LESSON = Lesson(
    slug="noisy-data",
    title="Beyond the paper: noise",
    text=_TEXT,
    play=_play,
    still=lambda: _truth(noisy.noisy_table(_PERCENT, _BLUNDERS)),
    question=noisy.suspect_question,
)
