"""Choose what to play: by the controls, by a link, or by bringing a graph from another page."""

import streamlit as st

from metric_repair.challenges.levels import LEVELS
from metric_repair.challenges.puzzles import from_link, next_puzzle
from metric_repair.core.errors import MetricRepairError
from metric_repair.ui.binding import segments
from metric_repair.ui.challenges.game import OWN_GRAPH, Game
from metric_repair.ui.sharing import link_parameters, open_link, snapshot
from metric_repair.ui.stage import link_button
from metric_repair.ui.state import Workspace
from metric_repair.ui.text import plain

_LINK_NAMES = ("v", "level", "seed")
_TITLES = {**{number: f"Level {number}" for number in LEVELS}, OWN_GRAPH: "My graph"}


def follow_user(game: Game, space: Workspace) -> None:
    """Open a new link, or a graph that the user has drawn or loaded since the last visit."""
    # Just after a control has changed the puzzle, the address bar can lag several puzzles behind.
    just_changed = game.link not in ({}, game.current_link)
    open_link(space)
    if space.document.sample is None and space.document.version != game.known_version:
        game.level = OWN_GRAPH
    game.known_version = space.document.version
    link = {name: st.query_params[name] for name in _LINK_NAMES if name in st.query_params}
    if link and link != game.link and not just_changed:
        try:
            game.play(from_link(link))
        except MetricRepairError as error:
            st.error(plain(error))
    # The address bar names the puzzle, so that it can be passed on.
    game.link = game.current_link
    if link != game.link:
        st.query_params.from_dict(game.link)


def level_picker(game: Game) -> None:
    segments("Level", _TITLES, game.level, lambda number: setattr(game, "level", number))
    if puzzle := game.puzzle:
        st.button(
            "Another puzzle",
            icon=":material/casino:",
            on_click=lambda: game.play(next_puzzle(puzzle.level, puzzle.seed)),
        )


def share_button(game: Game, space: Workspace) -> None:
    if game.puzzle:
        link: dict[str, str] | None = game.link
    elif space.document.graph.directed:
        link = None
    else:
        link = link_parameters(snapshot(space, game.attempt(space).document, "greedy"))
    if link:
        with st.container(width=110):
            link_button(link, "challenge-link")
