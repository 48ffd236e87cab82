"""A user's ``function(G, mode)`` as an algorithm. It names the edges, and the Verifier does the rest."""

import inspect
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from reprlib import repr as short_repr
from typing import Any, Literal

from metric_repair.algorithms.shared.algorithm import Algorithm
from metric_repair.algorithms.shared.narration import misses
from metric_repair.algorithms.shared.own_code import OwnCode, place_of
from metric_repair.algorithms.shared.timeouts import OutOfTime, heed
from metric_repair.algorithms.shared.watchdog import call_within
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.errors import InfeasibleError, InputError
from metric_repair.core.graph import Graph
from metric_repair.core.modes import MODES, Mode
from metric_repair.core.problem import Problem
from metric_repair.core.quick_covers import completed_cover
from metric_repair.core.report import check_problem
from metric_repair.core.steps import Outcome, Pseudocode, Run, Step, Steps
from metric_repair.core.verifier import verify_support
from metric_repair.core.wording import counted

Fault = Literal["not a cover", "error"]

_WANTED = "It must return or yield the edges to change, such as [(u, v), (x, y)]"
_FALLBACK = "The run ended early. A quick fallback added any edges still needed: the repair is valid, but may be large."


class NotACoverError(InfeasibleError):
    """The ``support`` of a user's function misses the ``cycle``. `record` adds the ``steps`` that led there."""

    support: tuple[int, ...] = ()
    steps: tuple[Step, ...] = ()


def own_algorithm(code: OwnCode) -> Algorithm:
    return Algorithm(
        name=code.name,
        title=code.name,
        idea="Your own function names the edges, and the Verifier gives them weights.",
        modes=MODES,
        exact=False,
        guarantee="None is known.",
        pseudocode=partial(_listing, code),
        steps=partial(_steps, code),
        sample="tour",
        is_own=True,
    )


def fault_of(error: BaseException) -> tuple[Fault, str]:
    """For a table in which one function's failure must not cost the other rows: a status and a sentence."""
    if isinstance(error, NotACoverError):
        return "not a cover", str(error)
    place = place_of(error)
    if isinstance(error, InputError) and not place:
        return "error", str(error)
    return "error", ", ".join(filter(None, [f"{type(error).__name__}: {error}", place]))


def _listing(code: OwnCode, mode: Mode) -> Pseudocode:
    return {**{str(number): line for number, line in code.lines.items()}, "verify": "then Verifier(S) sets the weights"}


def _steps(code: OwnCode, run: Run) -> Steps:
    problem, budget, network = run.problem, run.budget.for_work(), _network(run.problem)
    named: dict[int, int | None] = {}  # Each edge, with the line that first yielded it.

    def gather() -> None:
        heed(budget)
        answer = _answer(code, network, problem.mode)
        for item in answer:
            frame = getattr(answer, "gi_frame", None)
            try:
                named.setdefault(_edge(problem.graph, item), frame and frame.f_lineno)
            except InputError as error:
                raise InputError(f"{code.name} gave {short_repr(item)}. {error}") from None
            heed(budget)

    place = None  # Where the function was, if it had to be ended.
    try:
        call_within(budget, gather)
    except OutOfTime as error:
        place = place_of(error.__cause__ or error) or "at the end."
    yield from _narrate(code, run, named)
    support, count = run.graph.mask(named), counted(len(named), run.graph.edge_noun)
    heavy = len(check_problem(problem).heavy_edges)
    bound = min(heavy, 1) if problem.freedom.rises else heavy  # If weights may only fall, every heavy edge has to.
    if place:
        late = f"{code.name} had named {count}, and was still running {place}"
        return Outcome(completed_cover(problem, support), bound, finished=False, notes=(late, _FALLBACK))
    verdict = verify_support(problem, support)
    if verdict.cycle:
        subject = f"{code.name} gave a support of {count} that"
        refusal = NotACoverError(f"{subject} {misses(verdict.cycle, problem)}.", verdict.cycle)
        refusal.support = tuple(named)
        raise refusal
    return Outcome(verdict.support, bound, verdict.units)


def _network(problem: Problem) -> Any:
    """A new copy for each run, which the function is free to alter."""
    network = problem.graph.to_networkx()
    for edge in problem.locked:
        network.edges[problem.graph.ends(edge)]["locked"] = True
    return network


def _answer(code: OwnCode, network: Any, mode: Mode) -> Iterable[Any]:
    try:
        inspect.signature(code.function, follow_wrapped=False).bind(network, mode)
    except TypeError:
        raise InputError(f"{code.name} must take two arguments: a NetworkX graph and the mode.") from None
    except ValueError:  # A compiled function need not have a signature.
        pass
    answer = code.function(network, mode)
    if answer is None:
        raise InputError(f"{code.name} returned None. {_WANTED}, or [] for none. Changes to G do not count.")
    if hasattr(answer, "edges"):
        raise InputError(f"{code.name} returned a graph. {_WANTED}.")
    if isinstance(answer, str) or not isinstance(answer, Iterable):
        raise InputError(f"{code.name} returned {short_repr(answer)}. {_WANTED}.")
    return answer


def _edge(graph: Graph, item: Any) -> int:
    """Takes what NetworkX lists too: ``(u, v, data)`` and ``(u, v, key, data)``."""
    unordered = isinstance(item, set | frozenset)
    parts: Sequence[Any] = list(item) if isinstance(item, Iterable) and not isinstance(item, str | dict) else ()
    if not 2 <= len(parts) <= (2 if unordered else 4):
        raise InputError(f"That is not an edge. {_WANTED}.")
    if len(parts) > 2 and all(isinstance(part, str) and part in graph.vertex_index for part in parts):
        raise InputError("That looks like a path. For its edges, use networkx.utils.pairwise(path).")
    if unordered and graph.directed:
        raise InputError("A set has no order. In a directed graph an arc is a pair (tail, head).")
    try:
        return graph.edge_of(parts[0], parts[1])
    except TypeError:  # Not even hashable.
        raise InputError(f"That is not an edge. {_WANTED}.") from None


def _narrate(code: OwnCode, run: Run, named: dict[int, int | None]) -> Iterator[Step]:
    """A step for each edge, with a broken cycle that is still to be covered."""
    if not run.watched:
        return
    problem, support = run.problem, run.graph.mask()
    missed = verify_support(problem, support).cycle
    for edge, line in named.items():
        support[edge], before = True, missed
        if missed and edge in problem.menders(missed):
            missed = verify_support(problem, support).cycle
        yield Step(
            str(line if line in code.lines else max(code.lines)),
            f"{code.name} takes {run.graph.edge_name(edge)}. {_standing(problem, edge, before, missed)}",
            added=(edge,),
            chosen=(edge,),
            heavy=(missed.heavy,) if missed else (),
            light=missed.light if missed else (),
        )
        if not run.watched:
            return


def _standing(problem: Problem, edge: int, before: BrokenCycle | None, missed: BrokenCycle | None) -> str:
    if edge in problem.locked:
        return "It is locked, so it mends nothing."
    if missed:
        return f"Still to cover: {missed}."
    return "Now every broken cycle is covered." if before else "It is not needed: no broken cycle was left."
