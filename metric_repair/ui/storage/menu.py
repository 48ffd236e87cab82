"""“My work”: take the progress to another browser, or forget everything."""

import streamlit as st

from metric_repair.core.errors import MetricRepairError
from metric_repair.core.wording import counted
from metric_repair.ui.storage.achievements import Achievements, achievements
from metric_repair.ui.storage.keeper import keeper
from metric_repair.ui.text import plain

_UPLOAD = "progress-file"
_MOST_MEGABYTES = 1


def work_menu() -> None:
    with st.container(key="my-work", horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        menu = st.popover("**My work**", icon=":material/inventory_2:", type="tertiary", width=135)
        st.caption("Kept in this browser. Export it, or forget it.")
    with menu, st.container(width=330, gap="xsmall"):
        st.caption("Your graphs and your progress stay in this browser. The server stores nothing.")
        _show_transfer(achievements())
        _show_forgetting()


def _show_transfer(mine: Achievements) -> None:
    st.markdown(f"**{_summary(mine)}**")
    st.download_button(
        "Export progress",
        mine.to_file,
        "progress.metric-repair.json",
        "application/json",
        on_click="ignore",
        icon=":material/download:",
        width="stretch",
    )
    st.file_uploader("Import progress", "json", key=_UPLOAD, on_change=_import, max_upload_size=_MOST_MEGABYTES)
    if st.session_state.get(_UPLOAD) and (outcome := st.session_state.get("progress-import")):
        show, text = outcome
        show(plain(text))


def _import() -> None:
    if upload := st.session_state.get(_UPLOAD):
        try:
            found = Achievements.from_file(upload.getvalue())
        except MetricRepairError as error:
            st.session_state["progress-import"] = st.error, str(error)
        else:
            achievements().merge(found.stored())
            st.session_state["progress-import"] = st.success, f"Added to your progress: {_summary(found)}."


def _summary(achieved: Achievements) -> str:
    return f"{counted(len(achieved.lessons), 'lesson')} done, {counted(len(achieved.levels), 'level')} solved"


def _show_forgetting() -> None:
    with st.expander("Forget my work", icon=":material/delete:"):
        st.caption("Removes every graph, tick and score from this browser, in all its tabs. It cannot be undone.")
        st.button("Forget everything", type="primary", on_click=setattr, args=(keeper(), "forget", True))
