"""Rules that make a hitting-set problem smaller, and change its optimum by a known amount."""

from collections import defaultdict
from collections.abc import Iterable

Row = frozenset[int]


class Shrunk:
    """A smallest hitting set of ``rows`` is `restored` to one of the rows that were given."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self._taken: list[tuple[int, tuple[int, ...]]] = []  # Each with the two partners that may replace it.
        self._at: defaultdict[int, set[Row]] = defaultdict(set)
        self._waiting: set[int] = set()
        for row in sorted(rows, key=len):
            self._add(row)
        while self._waiting:
            self._simplify(self._waiting.pop())

    @property
    def rows(self) -> set[Row]:
        return set().union(*self._at.values())

    @property
    def edges(self) -> set[int]:
        return {edge for edge, rows in self._at.items() if rows}

    def restored(self, chosen: set[int]) -> set[int]:
        for edge, partners in reversed(self._taken):
            chosen = chosen | {partners[0] if partners and partners[1] in chosen else edge}
        return chosen

    def _simplify(self, edge: int) -> None:
        rows = self._at[edge]
        partners = [other for row in rows if len(row) == 2 for other in row - {edge}]
        if Row([edge]) in rows:
            self._take(edge)
        elif rows and len(Row.intersection(*rows)) > 1:  # Another edge hits all that this one does.
            for row in self._remove_rows(edge):
                self._add(row - {edge})
        elif better := [partner for partner in partners if self._dominates(partner, edge)]:
            self._take(better[0])
        elif len(rows) == len(partners) == 2:  # Take either the edge, or both partners for one more.
            self._take(edge, *partners)
            for row in self._remove_rows(partners[0]):
                self._add(row - {partners[0]} | {partners[1]})

    def _dominates(self, partner: int, edge: int) -> bool:
        """Whether a set without the partner could trade the edge for it: it then holds all the partner's partners."""
        theirs, rows = self._at[partner], self._at[edge]
        return all(partner in row or any(Row([partner, other]) in theirs for other in row - {edge}) for row in rows)

    def _take(self, edge: int, *partners: int) -> None:
        self._taken.append((edge, partners))
        self._remove_rows(edge)

    def _add(self, row: Row) -> None:
        """Of two rows of which one holds the other, only the smaller matters."""
        if not any(other <= row for edge in row for other in self._at[edge]):
            for larger in set.intersection(*(self._at[edge] for edge in row)):
                self._remove(larger)
            for edge in row:
                self._at[edge].add(row)
            self._waiting |= row

    def _remove_rows(self, edge: int) -> list[Row]:
        rows = list(self._at[edge])
        for row in rows:
            self._remove(row)
        return rows

    def _remove(self, row: Row) -> None:
        for edge in row:
            self._at[edge].remove(row)
        self._waiting |= row
