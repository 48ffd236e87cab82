"""Home: the problem in a few sentences, a live picture, and the ways in."""

import streamlit as st

from metric_repair.ui.frame import PRODUCT, frame
from metric_repair.ui.home import show_live_map, show_ways_in
from metric_repair.ui.storage.keeper import keep_work
from metric_repair.ui.storage.menu import work_menu

frame("Home")
words, picture = st.columns([45, 55], gap="large")

with picture:
    show_live_map()

with words, st.container(key="home-words"):
    st.title(PRODUCT)
    st.markdown(
        "Going straight should never be longer than a detour. Measured distances, such as road tables, latencies and "
        "genetic distances, break that rule all the time. The edge that is too long is **heavy**, and with its detour "
        "it forms a **broken cycle**.\n\n"
        "**Metric repair** asks for the fewest weights to change so that no cycle is broken. Shortening every heavy "
        "edge works, but often changes far more than it must: one wrong entry can make many others look heavy."
    )
    show_ways_in()
    work_menu()
    st.caption("After *Generalized Metric Repair on Graphs* by Fan, Gilbert, Raichel, Sonthalia and Van Buskirk.")

keep_work()
