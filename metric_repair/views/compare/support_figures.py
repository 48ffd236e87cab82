"""Supports on the graph: one at a time, two overlaid, and all optimal ones together."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from metric_repair.comparison import Contender, every_and_some
from metric_repair.core.wording import counted
from metric_repair.views.figure import Figure, change_texts
from metric_repair.views.palette import Role
from metric_repair.views.scene import Scene


class Named(NamedTuple):
    """A set of edges, and what to call it in the middle of a sentence."""

    name: str
    edges: frozenset[int]


def repair_figure(scene: Scene, entry: Contender, title: str, caption: str) -> Figure:
    texts = change_texts(entry.answer, scene) if entry.answer else {}
    legend: dict[Role, str] = {"support": "changed", "untouched": "untouched"}
    return Figure(scene, {"support": entry.support}, texts, legend=legend, title=title, caption=caption)


def overlay(scene: Scene, first: Named, second: Named, focus: Iterable[int] = (), caption: str = "") -> Figure:
    parts: dict[Role, tuple[str, frozenset[int]]] = {
        "support": ("in both", first.edges & second.edges),
        "first": (f"only in {first.name}", first.edges - second.edges),
        "second": (f"only in {second.name}", second.edges - first.edges),
    }
    return Figure(
        scene,
        {**{role: edges for role, (_, edges) in parts.items()}, "chosen": focus},
        legend={role: f"{words}: {len(edges):,}" for role, (words, edges) in parts.items()},
        caption=caption,
    )


def consensus(scene: Scene, supports: Sequence[Collection[int]], complete: bool, edge_count: int) -> Figure:
    """Which edges are in every optimal support, in some, and in none."""
    every, some = every_and_some(supports)
    legend: dict[Role, str] = {
        "support": f"in every one: {len(every):,}",
        "candidate": f"in some: {len(some):,}",
        "untouched": f"in none: {edge_count - len(every) - len(some):,}",
    }
    title = counted(len(supports), "optimal support") + ("" if complete else " so far")
    noun = scene.drawn.edge_noun
    caption = f"No optimal repair can do without an {noun} that is in every one."
    if not every:
        caption = f"No {noun} is in all of them, so none is sure to be at fault." if some else "Nothing has to change."
    if not complete:
        caption = f"The search ended early. There may be more optimal supports, and they may use other {noun}s."
    return Figure(scene, {"support": every, "candidate": some}, legend=legend, title=title, caption=caption)
