"""What a sweep will do, checked in full before any of it starts."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice, product
from numbers import Integral
from typing import Any, NamedTuple

from metric_repair.algorithms import Algorithm, Choice, as_algorithms
from metric_repair.core.budget import Budget
from metric_repair.core.errors import InputError, NotApplicableError
from metric_repair.core.graph import Graph
from metric_repair.core.modes import HARD_MODES, Mode, as_mode
from metric_repair.core.problem import Problem
from metric_repair.instances import GENERATORS, Parameter

MOST_GRAPHS = 100_000


class Trial(NamedTuple):
    """One graph and the algorithms to run on it: the piece of work that an executor is given."""

    generator: str
    parameters: dict[str, float]
    seed: int
    mode: Mode
    algorithms: tuple[str | Algorithm, ...]  # Those of the table travel by name.
    time_limit: float | None


@dataclass(frozen=True)
class Plan:
    generator: str
    parameter: str
    values: tuple[float, ...]
    fixed: tuple[tuple[str, float], ...]
    seeds: tuple[int, ...]
    mode: Mode
    algorithms: tuple[str, ...]
    time_limit: float | None
    own: tuple[Algorithm, ...] = ()  # Those of the algorithms that are a user's functions.

    @property
    def graph_count(self) -> int:
        return len(self.values) * len(self.seeds)

    def trials(self) -> list[Trial]:
        settings = ({**dict(self.fixed), self.parameter: value} for value in self.values)
        own = {algorithm.name: algorithm for algorithm in self.own}
        algorithms = tuple(own.get(name) or name for name in self.algorithms)
        return [
            Trial(self.generator, parameters, seed, self.mode, algorithms, self.time_limit)
            for parameters, seed in product(settings, self.seeds)
        ]


def make_plan(
    generator: str,
    parameter: str,
    values: Iterable[float],
    *,
    fixed: Mapping[str, float] | None,
    seeds: int | Iterable[int],
    mode: str,
    algorithms: Iterable[Choice] | None,
    time_limit: float | None,
) -> Plan:
    if not isinstance(generator, str) or generator not in GENERATORS:
        raise InputError(f"Unknown generator {generator!r}. Choose one of: {', '.join(GENERATORS)}.")
    Budget(time_limit)  # Refuses a limit that is not a number of seconds.
    chosen = _algorithms(algorithms, as_mode(mode))
    plan = Plan(
        generator,
        parameter,
        tuple(dict.fromkeys(map(_parameter(generator, parameter).checked, _listed(values, "values")))),
        _fixed(generator, parameter, {} if fixed is None else fixed),
        _seeds(seeds),
        as_mode(mode),
        tuple(algorithm.name for algorithm in chosen),
        time_limit,
        tuple(algorithm for algorithm in chosen if algorithm.is_own),
    )
    if plan.graph_count > MOST_GRAPHS:
        raise InputError(f"A sweep takes up to {MOST_GRAPHS:,} graphs. Use fewer values or fewer seeds.")
    return plan


def _listed(items: Any, what: str) -> list[Any]:
    listed = list(islice(items, MOST_GRAPHS + 1)) if isinstance(items, Iterable) and not isinstance(items, str) else []
    if not listed:
        raise InputError(f"The {what} must be a list with at least one item, not {items!r}.")
    return listed


def _parameter(generator: str, name: str) -> Parameter:
    known = GENERATORS[generator].parameters
    for parameter in known:
        if parameter.name == name:
            return parameter
    names = ", ".join(parameter.name for parameter in known)
    raise InputError(f"The generator {generator} has no parameter {name!r}. It has: {names}.")


def _fixed(generator: str, varied: str, given: Mapping[str, float]) -> tuple[tuple[str, float], ...]:
    if not isinstance(given, Mapping):
        raise InputError(f"The fixed parameters must map names to numbers, not {given!r}.")
    if varied in given:
        raise InputError(f"The parameter {varied} cannot be both swept and fixed.")
    # One that is off by default, as the noise is, gets a column only where it is asked for.
    others = [known for known in GENERATORS[generator].parameters if known.name != varied and known.default]
    defaults = {known.name: known.default for known in others}
    return tuple((name, _parameter(generator, name).checked(value)) for name, value in {**defaults, **given}.items())


def _seeds(seeds: int | Iterable[int]) -> tuple[int, ...]:
    if isinstance(seeds, Integral) and seeds < 1:
        raise InputError(f"A sweep needs at least one seed, not {seeds}.")
    listed = _listed(range(seeds) if isinstance(seeds, Integral) else seeds, "seeds")
    for seed in listed:
        if not isinstance(seed, Integral) or seed < 0:
            raise InputError(f"A seed must be a whole number of zero or more, not {seed!r}.")
    return tuple(dict.fromkeys(map(int, listed)))


def _algorithms(choices: Iterable[Choice] | None, mode: Mode) -> tuple[Algorithm, ...]:
    usual = ("spc", "greedy", "auto") if mode in HARD_MODES else ("dmr",)
    algorithms = as_algorithms(usual if choices is None else choices)
    for algorithm in algorithms:
        if obstacle := algorithm.obstacle(Problem(Graph.from_edges([]), mode)):  # Only the mode can stand in its way.
            raise NotApplicableError(obstacle)
    return algorithms
