"""One step of a proof: a line of the general argument, said of one instance. All text is plain."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.graph import Graph
from metric_repair.core.steps import Question, Step


class Choice(NamedTuple):
    """A question that is answered in words."""

    prompt: str
    right: str
    wrong: Mapping[str, str]  # Each with what speaks against it.


@dataclass(frozen=True)
class Claim:
    """A claim holds its whole picture, where a `Step` holds changes. The tests check the line against these fields."""

    line: str
    text: str
    numbers: Mapping[str, float] = field(default_factory=dict)  # What the text states and the picture does not show.
    support: tuple[int, ...] = ()
    weights: Graph | None = None  # The graph with the weights on show, if they are not its own.
    cycles: tuple[BrokenCycle, ...] = ()  # Drawn heavy and light, as are the next two.
    heavy: tuple[int, ...] = ()
    light: tuple[int, ...] = ()
    chosen: tuple[int, ...] = ()
    candidates: tuple[int, ...] = ()
    vertices: tuple[int, ...] = ()
    labels: Mapping[int, str] = field(default_factory=dict)
    revealed: tuple[int, ...] = ()
    items: frozenset[int] = frozenset()  # What is chosen in the source of a reduction.
    ask: Question | Choice | None = None  # Put while the picture before this one is on show.


def as_steps(graph: Graph, claims: Iterable[Claim]) -> Iterator[Step]:
    support: tuple[int, ...] = ()
    shown = graph.weights
    for claim in claims:
        weights = (claim.weights or graph).weights
        yield Step(
            claim.line,
            claim.text,
            added=tuple(edge for edge in claim.support if edge not in support),
            dropped=tuple(edge for edge in support if edge not in claim.support),
            revealed=claim.revealed,
            weights={edge: float(weights[edge]) for edge in (weights != shown).nonzero()[0].tolist()},
            heavy=(*claim.heavy, *(cycle.heavy for cycle in claim.cycles)),
            light=(*claim.light, *(edge for cycle in claim.cycles for edge in cycle.light)),
            chosen=claim.chosen,
            candidates=claim.candidates,
            vertices=claim.vertices,
            labels=claim.labels,
            question=Question(claim.ask.prompt, ()) if isinstance(claim.ask, Choice) else claim.ask,
        )
        support, shown = claim.support, weights
