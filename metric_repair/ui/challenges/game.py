"""What the page remembers for one user: the chosen puzzle, and how each attempt stands."""

from dataclasses import dataclass, field
from typing import Any

from metric_repair.challenges.board import Board
from metric_repair.challenges.levels import LEVELS
from metric_repair.challenges.puzzles import Puzzle, from_link, next_puzzle
from metric_repair.core.modes import Mode
from metric_repair.formats.own_json import expect, whole_number
from metric_repair.ui.document import Document
from metric_repair.ui.state import Workspace
from metric_repair.ui.storage.page_states import remembered

OWN_GRAPH = 0  # In place of a level's number.
YOURS = "yours"  # In place of an algorithm's name.

_MOST_ATTEMPTS = 16


@dataclass(eq=False)
class Attempt:
    document: Document
    board: Board
    picked: frozenset[int] = frozenset()
    cycle: int = 0  # Which of the uncovered cycles is drawn.
    hints_open: int = 0  # For the present choice of edges.
    hints_taken: int = 0
    shown: str = YOURS  # Whose repair is drawn, once every cycle is covered.

    @property
    def key(self) -> str:
        return f"{self.document.version} {self.board.mode}"

    def pick(self, edges: frozenset[int]) -> None:
        self.picked, self.cycle, self.hints_open, self.shown = edges, 0, 0, YOURS

    def toggle(self, edge: int) -> None:
        self.pick(self.picked ^ {edge})

    def take_hint(self) -> None:
        self.hints_open += 1
        self.hints_taken += 1


@dataclass
class Game:
    level: int = 1
    puzzles: dict[int, Puzzle] = field(default_factory=dict)  # By level.
    link: dict[str, str] = field(default_factory=dict)  # What this page last put in the address bar.
    known_version: str = ""  # Of the workspace's graph, when this page last saw it.
    attempts: dict[Puzzle | Mode, Attempt] = field(default_factory=dict)
    earlier: dict[str, tuple[frozenset[int], int]] = field(default_factory=dict)  # Picks and hints, from the browser.

    @property
    def puzzle(self) -> Puzzle | None:
        if self.level == OWN_GRAPH:
            return None
        return self.puzzles.get(self.level) or next_puzzle(LEVELS[self.level])

    @property
    def current_link(self) -> dict[str, str]:
        return self.puzzle.link() if self.puzzle else {}

    def play(self, puzzle: Puzzle) -> None:
        self.level = puzzle.level.number
        self.puzzles[self.level] = puzzle

    def attempt(self, space: Workspace) -> Attempt:
        """The attempt at the current puzzle, or at the workspace's graph in the workspace's mode."""
        puzzle = self.puzzle
        attempt = self.attempts.pop(puzzle or space.mode, None)
        if puzzle is None:
            document = space.document if space.document.whole_scene else space.document.excerpt
            if attempt is None or attempt.document is not document:
                attempt = self._taken_up(document, space.mode)
        elif attempt is None:
            version = "-".join(["puzzle", *puzzle.link().values()])
            attempt = self._taken_up(Document(puzzle.graph(), puzzle.name).known_as(version), puzzle.level.mode)
        self.attempts = {**dict(list(self.attempts.items())[1 - _MOST_ATTEMPTS :]), puzzle or space.mode: attempt}
        return attempt

    def _taken_up(self, document: Document, mode: Mode) -> Attempt:
        attempt = Attempt(document, Board(document.graph, mode))
        picked, attempt.hints_taken = self.earlier.pop(attempt.key, (frozenset(), 0))
        attempt.pick(frozenset(edge for edge in picked if edge < document.graph.edge_count))
        return attempt

    def stored(self) -> dict[str, Any]:
        stands = {**self.earlier, **{it.key: (it.picked, it.hints_taken) for it in self.attempts.values()}}
        attempts = [
            [key, sorted(map(int, picked)), hints] for key, (picked, hints) in stands.items() if picked or hints
        ]
        return {
            "level": self.level,
            "puzzles": [puzzle.link() for puzzle in self.puzzles.values()],
            "known_version": self.known_version,
            "attempts": attempts[-_MOST_ATTEMPTS:],
        }

    def restore(self, stored: dict[str, Any]) -> None:
        for link in stored["puzzles"]:
            self.play(from_link(link))
        self.level = whole_number(stored["level"], OWN_GRAPH, max(LEVELS))
        self.known_version = expect(stored["known_version"], str)
        for key, picked, hints in stored["attempts"][-_MOST_ATTEMPTS:]:
            self.earlier[expect(key, str)] = frozenset(map(whole_number, picked)), whole_number(hints)


def current_game() -> Game:
    return remembered("challenge", Game)
