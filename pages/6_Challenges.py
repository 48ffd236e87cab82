"""Challenges: cover every broken cycle by hand, with fewer edges than the algorithms."""

import streamlit as st

from metric_repair.ui.challenges.choosing import follow_user, level_picker, share_button
from metric_repair.ui.challenges.game import OWN_GRAPH, current_game
from metric_repair.ui.challenges.playing import show_challenge
from metric_repair.ui.challenges.sheet import sheet_menu
from metric_repair.ui.controls import graph_picker, mode_picker
from metric_repair.ui.frame import frame, toolbar
from metric_repair.ui.stage import screen_less, show_figure
from metric_repair.ui.storage.keeper import keep_work
from metric_repair.ui.undirected import offer_undirected

space = frame("Challenges", default_sample="greedy-misses")
game = current_game()
follow_user(game, space)

with toolbar():
    level_picker(game)
    st.space("stretch")
    share_button(game, space)
    sheet_menu()

if game.level == OWN_GRAPH:
    with toolbar():
        graph_picker(space)
        mode_picker(space)

if game.level == OWN_GRAPH and space.document.graph.directed:
    offer_undirected(space.document, "A challenge", space.open)
    show_figure(space.document.cycle_figure(space.document.worst_cycle), "waiting", screen_less(290))
else:
    show_challenge(game, space)

keep_work()
