"""The fixed-parameter algorithm: a search tree of depth OPT that branches on chordless cycles (section 5 of the paper).

Optimal. Where no chordless cycle has more than ς edges, the tree's size has a bound in ς and OPT alone.
"""

from collections.abc import Generator, Iterator
from dataclasses import replace
from typing import Literal

from metric_repair.algorithms.shared.algorithm import Algorithm
from metric_repair.algorithms.shared.chordless import ChordlessCycles, Extremes
from metric_repair.algorithms.shared.narration import ask, edge_list, edge_set, misses, show_units
from metric_repair.algorithms.shared.refuter import Refuter
from metric_repair.algorithms.shared.timeouts import OutOfTime, cut_short, heed
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.modes import Mode
from metric_repair.core.steps import Guarantee, Outcome, Pseudocode, Run, Step, Steps, TreeNode
from metric_repair.core.wording import counted

Edges = tuple[int, ...]

_LONGEST_NAME = 30


def _pseudocode(mode: Mode) -> Pseudocode:
    return {
        "start": "S ← ∅",
        "depth": "for k = 0, 1, 2, …: F(∅), until one accepts",
        "call": "F(S):",
        "verify": "  if |S| = k: let the Verifier accept or reject S",
        "chordless": "  if S misses a broken chordless cycle C:",
        "its edges": f"    P ← the {'light ' if mode == 'increase' else ''}edges of C",
        "subsets": "  else for each s ⊆ S, among chordless C ∩ S = s:",
        "lightest": "    C₁ ← the least weight outside S",
        "lopsided": "    C₂ ← the largest (longest − others) outside S",
        "outside": "    add their edges outside S to P",
        "branch": "  for e in P: F(S + e), until one accepts",
        "return": "return the Verifier's weights",
    }


def _steps(run: Run) -> Steps:
    depth = 0
    try:
        search = _Search(run)
        while (support := (yield from search.below((), depth))) is None:
            depth += 1
            run.report(None, depth)
    except OutOfTime:
        return cut_short(run, run.graph.mask(), depth)
    guarantee = Guarantee(1, "Optimal: every shallower search tree was rejected.")
    return Outcome(run.graph.mask(support), depth, guarantee=guarantee)


class _Search:
    def __init__(self, run: Run) -> None:
        self._run, self._cycles = run, ChordlessCycles(run)
        self._refuter, self._narrator = Refuter(run), _Narrator(run)

    def below(self, support: Edges, depth: int) -> Generator[Step, None, Edges | None]:
        """The paper's F: a cover of ``depth`` edges that extends the support, if the tree holds one."""
        run = self._run
        heed(run.budget)
        if run.watched:
            yield self._narrator.enter(support, depth)
        if len(support) == depth:
            cycle = self._refuter.uncovered_cycle(support)
            if run.watched:
                yield self._narrator.leaf(support, cycle)
            return None if cycle else support
        for edge in (yield from self._candidates(support)):
            if (found := (yield from self.below((*support, edge), depth))) is not None:
                return found
        if run.watched:
            yield self._narrator.give_up(support)
        return None

    def _candidates(self, support: Edges) -> Generator[Step, None, Edges]:
        """The paper's P: it holds a further edge of every optimal support that contains this one."""
        run = self._run
        cycle = self._cycles.uncovered(support)
        chordless = cycle is not None
        if not chordless and not self._cycles.lemma_holds(support):
            # Any uncovered cycle is a sound set to branch on; only the bound on the tree's size needs a chordless one.
            cycle = self._refuter.uncovered_cycle(support)
        if cycle is not None:
            if run.watched:
                yield from self._narrator.first_branch(cycle, chordless)
            return run.problem.menders(cycle)
        extremes = self._cycles.extremes(support)
        outside = (edge for entry in extremes for edge in entry.lightest.outside + entry.most_lopsided.outside)
        candidates = tuple(dict.fromkeys(outside))
        if run.watched:
            yield from self._narrator.second_branch(extremes, candidates)
        return candidates


class _Narrator:
    """Follows the search with the path from the root to the current node, and the support on show."""

    def __init__(self, run: Run) -> None:
        self._graph, self._problem = run.graph, run.problem
        self._path: list[TreeNode] = []
        self._branches: dict[int, tuple[Edges, str]] = {}  # P, and where it came from, by the node's id.
        self._shown: Edges = ()
        self._node_count = self._depth = 0

    def enter(self, support: Edges, depth: int) -> Step:
        parent = self._path[-1].id if support else None
        label = self._graph.edge_name(support[-1]) if support else f"k = {depth}"
        self._path.append(TreeNode(self._node_count, parent, label))
        self._node_count += 1
        self._depth = depth
        if parent is None:
            text = f"No smaller set works, so OPT ≥ {depth}. Grow a new tree for supports of {counted(depth, 'edge')}."
            text = text if depth else "Start with k = 0: perhaps nothing needs to change."
            return self._move("depth", text, support, {"P": "∅", "P comes from": "–", "Lower bound": str(depth)})
        candidates, _ = self._branches[parent]
        place = candidates.index(support[-1])
        spare = depth - len(support)
        room = (
            f"There is room for {counted(spare, 'more edge')}." if spare else "S is now full, so the Verifier decides."
        )
        text = f"Add {label} to S: candidate {place + 1} of {len(candidates)}. {room}"
        step = self._move("branch", text, support, self._branch_facts(parent))
        question = ask("Which edge could the search add to S?", candidates[place:]) if not place else None
        return replace(step, candidates=candidates, chosen=support[-1:], question=question)

    def leaf(self, support: Edges, cycle: BrokenCycle | None) -> Step:
        name = edge_set(self._graph, support) if support else "the empty set"
        name = name if len(name) <= _LONGEST_NAME else "S"
        if cycle is None:
            text = f"The Verifier accepts {name}: it covers every broken cycle. No smaller set did, so it is optimal."
            return Step("verify", text, node=self._leave("accepted"))
        text = f"The Verifier rejects {name}. It {misses(cycle, self._problem)}."
        return Step("verify", text, node=self._leave("rejected"), heavy=(cycle.heavy,), light=cycle.light)

    def give_up(self, support: Edges) -> Step:
        text = f"Every branch failed, so no repair changes only {counted(self._depth, 'edge')}."
        if support:
            text = f"No branch below {edge_set(self._graph, support)} led to a cover. Go back up the tree."
        step = self._move("branch", text, support, self._branch_facts(self._path[-1].id))
        return replace(step, begins_iteration=False, node=self._leave("rejected"))

    def first_branch(self, cycle: BrokenCycle, chordless: bool) -> Iterator[Step]:
        candidates, kind = self._problem.menders(cycle), "chordless cycle" if chordless else "cycle"
        yield Step(
            "chordless", f"S leaves this broken {kind} uncovered: {cycle}.", heavy=(cycle.heavy,), light=cycle.light
        )
        yield Step(
            "its edges",
            f"Every repair must {self._problem.freedom.remedy}, so those {len(candidates)} edges are the candidates P.",
            facts=self._set_branch(candidates, f"a broken {kind} that S misses"),
            candidates=candidates,
        )

    def second_branch(self, extremes: list[Extremes], candidates: Edges) -> Iterator[Step]:
        graph = self._graph
        yield Step(
            "subsets",
            "S covers every broken chordless cycle, and yet it is no cover. So whatever weights S gets, they break "
            "some chordless cycle through S. Look for the ones that would break first.",
            facts={"P": "∅", "P comes from": "C₁ and C₂ for each s ⊆ S"},
        )
        for shared, lightest, lopsided in extremes:
            yield Step(
                "lightest",
                f"Of the chordless cycles that meet S in s = {edge_set(graph, shared)}, C₁ has the least weight "
                f"outside S: {show_units(graph, lightest.amount)}, on {edge_list(graph, lightest.outside)}. "
                "It breaks first if an edge of s gets too long.",
                light=lightest.outside,
                chosen=shared,
            )
            heaviest, *others = lopsided.outside
            weight = float(graph.units[heaviest])
            yield Step(
                "lopsided",
                f"C₂ is the most lopsided: outside S, its longest edge less the others is largest. That is "
                f"{graph.edge_name(heaviest)}, with {show_units(graph, weight)} against "
                f"{show_units(graph, weight - lopsided.amount)}. "
                f"It breaks first if s = {edge_set(graph, shared)} gets too short.",
                heavy=(heaviest,),
                light=tuple(others),
                chosen=shared,
            )
        yield Step(
            "outside",
            f"The edges of these cycles outside S make {counted(len(candidates), 'candidate')}. "
            "Every optimal support that contains S also contains one of them.",
            facts=self._set_branch(candidates, "C₁ and C₂ for each s ⊆ S"),
            candidates=candidates,
        )

    def _move(self, line: str, text: str, support: Edges, facts: dict[str, str]) -> Step:
        """A step to the last node on the path."""
        before, self._shown = self._shown, support
        return Step(
            line,
            text,
            begins_iteration=True,
            added=tuple(edge for edge in support if edge not in before),
            dropped=tuple(edge for edge in before if edge not in support),
            facts={"k": str(self._depth), "S": edge_set(self._graph, support), **facts},
            node=self._path[-1],
        )

    def _leave(self, state: Literal["rejected", "accepted"]) -> TreeNode:
        return self._path.pop()._replace(state=state)

    def _set_branch(self, candidates: Edges, source: str) -> dict[str, str]:
        self._branches[self._path[-1].id] = (candidates, source)
        return self._branch_facts(self._path[-1].id)

    def _branch_facts(self, node: int) -> dict[str, str]:
        candidates, source = self._branches[node]
        return {"P": edge_set(self._graph, candidates), "P comes from": source}


FPT = Algorithm(
    name="fpt",
    title="FPT search",
    idea="Grow the support one edge at a time. Chordless cycles point to edges of which one must come next. "
    "If all chordless cycles are short, those are few, however large the graph is.",
    modes=("general", "increase"),
    exact=True,
    guarantee="Optimal. Quick when OPT is small and chordless cycles are short.",
    pseudocode=_pseudocode,
    steps=_steps,
    sample="chordless-not-enough",
    needs_chordless_lemma=True,
    modes_with_locks=(),
)
