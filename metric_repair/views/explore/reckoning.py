"""Why no repair is smaller: a proof's evidence as a sum that a reader can follow."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import Any, NamedTuple

from metric_repair.certificates.cases import Case
from metric_repair.certificates.proving import Proof
from metric_repair.core.wording import counted, shortened
from metric_repair.views.explore.short_labels import short_edge_names, with_short_labels

_MOST_CASES, _MOST_GROUPS, _MOST_SPELT_OUT, _MOST_TILES, _PAGE = 4, 4, 8, 60, 12
_GLYPHS = {Fraction(1, 2): "½", Fraction(1, 3): "⅓", Fraction(2, 3): "⅔", Fraction(1, 4): "¼", Fraction(3, 4): "¾"}


class Term(NamedTuple):
    """One row of the evidence, and what it adds."""

    row: int
    worth: Fraction
    group: Sequence[int]  # The rows that it is counted with.
    alone: bool


class Line(NamedTuple):
    """One line of the sum."""

    changes: int
    words: str
    terms: Sequence[Term] = ()


@dataclass(frozen=True)
class Reckoning:
    """Of one of the proof's cases. A ``step`` is a place in its ``terms``."""

    proof: Proof
    position: int = 0

    @cached_property
    def cases(self) -> list[Case]:
        return list(self.proof.case.leaves())

    @property
    def case(self) -> Case:
        return self.cases[self.position]

    @cached_property
    def terms(self) -> list[Term]:
        return [term for line in self.lines for term in line.terms]

    @cached_property
    def lines(self) -> list[Line]:
        case, pool = self.case, self.proof.pool
        granted = [edge for edge, changes in case.known.items() if changes]
        deficits, groups = {}, []
        for members in case.members():
            rows, worth = case.rows[members].tolist(), Fraction(case.worth_of(members), case.denominator)
            if 0 < worth <= 1 and len(rows) == 1 and (cycle := pool.cycle(rows[0])):
                deficits[rows[0]] = cycle.deficit_units
            elif worth:
                needs = [pool.rows[row].need - sum(pool.rows[row].counts.get(e, 0) for e in granted) for row in rows]
                parts = zip(rows, needs, case.numerators[members].tolist(), strict=True)
                groups.append(
                    (worth, [Term(r, Fraction(need * n, case.denominator), rows, False) for r, need, n in parts])
                )
        lone = sorted(deficits, key=lambda row: -deficits[row])
        groups.sort(key=lambda group: (group[0].denominator == 1, len(group[1])))

        lines = [Line(len(granted), f"In this case, {self._facts(dict.fromkeys(granted, True))}.")] if granted else []
        if lone:
            words = "Broken cycles of which no change can mend two: one change each." if len(lone) > 1 else ""
            terms = [Term(row, Fraction(1), lone, True) for row in lone]
            lines.append(Line(len(lone), words or "A broken cycle that needs a change of its own.", terms))
        batches = [[group] for group in groups] if len(groups) <= _MOST_GROUPS else [groups]
        return lines + [self._overlapping(batch) for batch in batches]

    def _overlapping(self, groups: Sequence[tuple[Fraction, list[Term]]]) -> Line:
        terms = [term for _, members in groups for term in members]
        worth, changes = sum((worth for worth, _ in groups), Fraction()), sum(ceil(worth) for worth, _ in groups)
        if len(terms) == 1:
            possible = worth <= len(self.proof.pool.rows[terms[0].row].counts)
            words = f"A set of cycles that needs {counted(changes, 'change')} of its own."
            return Line(changes, words if possible else "Nothing is left to mend this: the case is impossible.", terms)
        cycles = sum("cycle" in self.proof.pool.reasons[term.row] for term in terms)
        kinds = (cycles, "cycle", "cycles"), (len(terms) - cycles, "set of cycles", "sets of cycles")
        words = " and ".join(counted(*kind) for kind in kinds if kind[0])
        words += f" in {len(groups):,} groups." if len(groups) > 1 else " that overlap."
        words += f" Together they count {show_fraction(worth)}"
        if sum(term.worth for term in terms) - worth > Fraction(1, 100):
            words += " once double counting is taken off"
        if changes > worth:
            words += ", and each group rounds up" if len(groups) > 1 else f", which rounds up to {changes:,}"
        return Line(changes, f"{words}.", terms)

    def next_through(self, step: int, edge: int) -> int:
        """The next step whose row this edge can mend, if there is one."""
        later = [*range(step + 1, len(self.terms)), *range(step)]
        return next((other for other in later if edge in self.proof.pool.rows[self.terms[other].row].counts), step)

    # In words

    def data(self, step: int) -> dict[str, Any]:
        proof = self.proof
        first = max(0, min(self.position - _MOST_CASES // 2, len(self.cases) - _MOST_CASES))
        cases = list(enumerate(self.cases))[first : first + _MOST_CASES] if proof.case.split else []
        return {
            "kind": "reckoning",
            "title": f"Why no repair has fewer than {counted(proof.bound, 'change')}",
            "opening": list(self._opening()),
            "cases": [
                {"id": position, "text": self._facts(case.known), "bound": f"{case.bound:,}"}
                for position, case in cases
            ],
            "case": self.position,
            "lines": list(self._line_data(step)),
            "total": {"changes": f"{sum(line.changes for line in self.lines):,}", "words": self._conclusion()},
            "closing": list(self._closing()),
        }

    def _opening(self) -> Iterator[str]:
        problem, root = self.proof.repair.problem, self.proof.case
        locks = ", locked ones aside" if problem.locked else ""
        remedy = problem.freedom.remedy.replace("edge", problem.graph.edge_noun)
        yield f"To mend a broken cycle, a repair has to {remedy}{locks}. So count cycles that need different changes."
        if root.split:
            name, count = short_edge_names(problem.graph, [root.split.edge])[0], len(self.cases)
            rest = "Both cases count" if count == 2 else f"More such questions give {count:,} cases, and all count"
            together = f"That gives {root.own_bound:,}."
            yield f"{together} But {name} either changes or stays. {rest} higher:"

    def _conclusion(self) -> str:
        repair, bound = self.proof.repair, self.proof.bound
        words = "changes at least" if self.case.bound > 1 else "change at least"
        if self.proof.case.split:
            words += f" in this case, and no case needs fewer than {bound:,}"
        if bound == repair.size:
            words += f". The repair has {repair.size:,}, so it is optimal."
        else:
            words += f". The repair has {repair.size:,}, so it is at most {repair.size - bound:,} above optimal."
        if bound != repair.lower_bound:
            words += f" The algorithm's own bound was {repair.lower_bound:,}."
        return words

    def _facts(self, known: Mapping[int, bool]) -> str:
        names = short_edge_names(self.proof.repair.original, known)
        facts = [f"{name} {'changes' if way else 'stays'}" for name, way in zip(names, known.values(), strict=True)]
        return shortened(facts, ", ", 4)

    def _closing(self) -> Iterator[str]:
        graph = self.proof.repair.original
        if not all(term.alone for term in self.terms):
            yield (
                "Where cycles overlap, one change might mend several, so each counts as a fraction. Those that any "
                f"one {graph.edge_noun} can mend count at most 1 together, so no change is counted twice."
            )
        if len(self.terms) > 1:
            yield "Choose a tile to draw its cycle."

    def _line_data(self, step: int) -> Iterator[dict[str, Any]]:
        first = 0
        for changes, words, terms in self.lines:
            # A long line shows the page of tiles that holds the step.
            length = _MOST_TILES if len(terms) <= _MOST_TILES else _PAGE
            start = (step - first) // length * length if 0 <= step - first < len(terms) else 0
            tiles = [self._tile(at, step) for at in range(first, first + len(terms))[start : start + length]]
            if len(terms) > length:
                tiles.append({"id": first + (start + length if start + length < len(terms) else 0), "text": "…"})
            yield {"changes": f"{changes:,}", "words": words, "tiles": tiles}
            first += len(terms)

    def _tile(self, at: int, step: int) -> dict[str, Any]:
        cycle = self.proof.pool.cycle(self.terms[at].row)
        about = with_short_labels(str(cycle), cycle.graph) if cycle else "A set of cycles"
        spelt = len(self.terms) <= _MOST_SPELT_OUT
        return {
            "id": at,
            "text": show_fraction(self.terms[at].worth),
            "chosen": at == step,
            "about": about,
            "spelt": spelt,
        }


def show_fraction(value: Fraction) -> str:
    """As in 2½. Others than the commonest are rounded."""
    whole, rest = divmod(value, 1)
    if not rest:
        return f"{whole:,}"
    if rest in _GLYPHS:
        return f"{whole:,}".removeprefix("0") + _GLYPHS[rest]
    return f"{float(value):,.2f}" if whole else f"{float(value):.2g}"
