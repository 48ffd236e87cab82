"""From what a caller names, a row of the table or a function of their own, to an `Algorithm`."""

from collections.abc import Collection, Iterable
from itertools import chain, count

from metric_repair.algorithms.shared.algorithm import Algorithm
from metric_repair.algorithms.shared.own_code import Function, OwnCode, name_of
from metric_repair.algorithms.shared.own_function import own_algorithm
from metric_repair.algorithms.table import ALGORITHMS
from metric_repair.core.errors import InputError

Choice = str | Function | Algorithm


def as_algorithm(choice: Choice, taken: Collection[str] = ()) -> Algorithm:
    """A function goes by its own name, with a number if that is in the table or ``taken``."""
    if isinstance(choice, Algorithm):
        return choice
    if callable(choice):
        own = name_of(choice)
        names = chain([own], (f"{own} ({number})" for number in count(2)))
        return own_algorithm(OwnCode(choice, next(name for name in names if name not in {*ALGORITHMS, *taken})))
    if not isinstance(choice, str) or choice not in ALGORITHMS:
        hint = "" if isinstance(choice, str) else " To run your own, pass the function itself, without calling it."
        raise InputError(f"Unknown algorithm {choice!r}. Choose one of: {', '.join(ALGORITHMS)}.{hint}")
    return ALGORITHMS[choice]


def as_algorithms(choices: Iterable[Choice]) -> tuple[Algorithm, ...]:
    """Each of them once, and each with a name of its own."""
    listed = list(choices) if isinstance(choices, Iterable) and not isinstance(choices, str) else []
    if not listed:
        raise InputError(f"The algorithms must be a list with at least one item, not {choices!r}.")
    found: dict[str, Algorithm] = {}
    for place, choice in enumerate(listed):
        if not (callable(choice) and any(choice is earlier for earlier in listed[:place])):
            algorithm = as_algorithm(choice, found)
            found[algorithm.name] = algorithm
    return tuple(found.values())
