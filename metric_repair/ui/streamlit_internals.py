"""All that the pages ask of Streamlit beyond its documented interface. Each question has an answer without it."""

from collections.abc import Callable
from contextlib import suppress


def in_server() -> bool:
    """Whether the process is the app's own, and so may be tuned. False where that cannot be told."""
    with suppress(Exception):
        from streamlit import runtime

        return runtime.exists()
    return False


def session_watcher() -> Callable[[], bool]:
    """Tells any thread whether the present session has ended. Where that cannot be told, it never has."""
    session = None
    with suppress(Exception):
        from streamlit import runtime
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        server, context = runtime.get_instance(), get_script_run_ctx()
        if context and server.is_active_session(context.session_id):  # So it is asked in the right way.
            session = context.session_id
    return lambda: session is not None and not server.is_active_session(session)
