"""The lecturer's menu for an exercise sheet."""

from functools import partial

import streamlit as st

from metric_repair.challenges.exercises import exercises
from metric_repair.challenges.levels import LEVELS
from metric_repair.views.challenges.sheet_page import sheet_html


def sheet_menu() -> None:
    with st.popover("Exercise sheet", icon=":material/print:"):
        st.caption("One HTML file to print, with an exercise for each level. The same seed gives the same sheet.")
        numbers = st.pills(
            "Levels",
            list(LEVELS),
            selection_mode="multi",
            default=[2, 3, 4, 5],
            key="sheet-levels",
            persist_state="session",
        )
        seed = st.number_input("Seed", 0, 999_999, 1, key="sheet-seed", persist_state="session")
        for label, suffix, with_key in (("Sheet with answer key", "-with-key", True), ("Sheet alone", "", False)):
            st.download_button(
                label,
                partial(_sheet, sorted(numbers), seed, with_key),
                f"metric-repair-sheet-{seed}{suffix}.html",
                "text/html",
                on_click="ignore",
                icon=":material/download:",
                disabled=not numbers,
                width="stretch",
            )


def _sheet(numbers: list[int], seed: int, with_key: bool) -> str:
    return sheet_html(exercises([LEVELS[number] for number in numbers], seed), seed, with_key=with_key)
