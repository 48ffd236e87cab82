"""The table of generators, with the parameters that a form or a sweep can offer."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from metric_repair.core.errors import InputError
from metric_repair.instances import random_graphs
from metric_repair.instances.random_graphs import Instance


@dataclass(frozen=True)
class Parameter:
    """A number from ``low`` to ``high``. It is whole if ``step`` is an integer."""

    name: str
    title: str
    default: float
    low: float
    high: float
    step: float

    def checked(self, value: float) -> float:
        whole = isinstance(self.step, int)
        if not (isinstance(value, int | float | np.number) and self.low <= value <= self.high) or (whole and value % 1):
            wanted = f"{'a whole' if whole else 'a'} number from {self.low:g} to {self.high:g}"
            raise InputError(f"The parameter {self.name} must be {wanted}, not {value!r}.")
        return int(value) if whole else float(value)


@dataclass(frozen=True)
class Generator:
    name: str
    title: str
    description: str
    parameters: tuple[Parameter, ...]
    build: Callable[..., Instance]


def generate(name: str, *, seed: int = 0, **parameters: float) -> Instance:
    """A graph from the named generator. The same arguments give the same graph."""
    if not isinstance(name, str) or name not in GENERATORS:
        raise InputError(f"Unknown generator {name!r}. Choose one of: {', '.join(GENERATORS)}.")
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"The seed must be a whole number of zero or more, not {seed!r}.")
    generator = GENERATORS[name]
    values = {known.name: known.checked(parameters.pop(known.name, known.default)) for known in generator.parameters}
    if parameters:
        raise InputError(f"The generator {name} has no parameter {min(parameters)!r}. It has: {', '.join(values)}.")
    return generator.build(np.random.default_rng(seed), **values)


def _size(default: int, high: int) -> Parameter:
    return Parameter("size", "Vertices", default, 3, high, 1)


def _density(title: str, default: float) -> Parameter:
    return Parameter("density", title, default, 0.0, 1.0, 0.05)


def _corrupted(default: float) -> Parameter:
    return Parameter("corrupted", "Share of edges corrupted", default, 0.0, 1.0, 0.01)


_MAX_WEIGHT = Parameter("max_weight", "Largest weight", 12, 1, 1000, 1)
_NOISE = Parameter("noise", "Noise on the other edges, as a share", 0.0, 0.0, 0.3, 0.01)

GENERATORS: dict[str, Generator] = {
    generator.name: generator
    for generator in (
        Generator(
            "plane",
            "Points in the plane",
            "Distances between random points, rounded up, with some made two to four times too large or too small.",
            (_size(8, 2000), _density("Share of pairs kept, nearest first", 1.0), _corrupted(0.08), _NOISE),
            random_graphs.plane,
        ),
        Generator(
            "gnp",
            "Random graph G(n, p)",
            "Each pair of vertices is an edge with probability p, and every weight is random.",
            (_size(10, 1000), _density("Edge probability p", 0.4), _MAX_WEIGHT),
            random_graphs.gnp,
        ),
        Generator(
            "complete",
            "Complete graph",
            "Every pair of vertices is an edge, and every weight is random.",
            (_size(7, 1000), _MAX_WEIGHT),
            random_graphs.complete,
        ),
        Generator(
            "grid",
            "Grid",
            "A street plan with no triangles, in which some streets are made longer than the way round.",
            (_size(16, 10_000), _corrupted(0.12)),
            random_graphs.grid,
        ),
        Generator(
            "streets",
            "One-way streets",
            "A directed street plan with a time for each direction, in which some are made longer than the way round.",
            (
                _size(12, 10_000),
                Parameter("one_way", "Share of one-way streets", 0.4, 0.0, 1.0, 0.05),
                _corrupted(0.12),
            ),
            random_graphs.streets,
        ),
        Generator(
            "chordal",
            "Chordal graph",
            "A graph whose only chordless cycles are triangles, with some edges made longer than a detour.",
            (_size(9, 500), _density("Chance of each further edge", 0.1), _corrupted(0.15)),
            random_graphs.chordal,
        ),
        Generator(
            "cycle",
            "Cycle with chords",
            "A ring with random shortcuts across it, with some edges made longer than a detour.",
            (_size(10, 500), _density("Share of the possible chords", 0.1), _corrupted(0.15)),
            random_graphs.cycle_with_chords,
        ),
    )
}
