import os

import pytest

from tests.browser.driver import App, chromium, chromium_path, served

# With no GPU, Streamlit's fading and spinning take a quarter of a test's work. Our own widgets keep their styles.
WITHOUT_FADING = """{
  const sheet = new CSSStyleSheet();
  sheet.replaceSync("*, ::before, ::after { transition: none !important; animation: none !important; }");
  document.adoptedStyleSheets.push(sheet);
}"""


@pytest.fixture(scope="session")
def browser():
    if chromium_path() is None:
        message = "Chromium was not found: put it on PATH, or name it in CHROMIUM"
        pytest.fail(message) if os.environ.get("CI") else pytest.skip(message)
    with chromium() as started:
        yield started


@pytest.fixture(scope="session")
def server(browser):
    with served() as process:
        yield process
        log = process.log.read_text()
    assert "Traceback" not in log and "deprecat" not in log.lower(), log


@pytest.fixture(scope="session")
def spare_windows():
    return []


@pytest.fixture
def app(browser, server, spare_windows, request):
    """A new visitor in a used window: a new one spends seconds on fetching and compiling Streamlit's scripts.

    A test that alters the browser itself, with an init script for one, opens an `App` of its own.
    """
    if not spare_windows:
        spare_windows.append(App(browser, server.url))
        spare_windows[0].context.add_init_script(WITHOUT_FADING)
    window = spare_windows.pop()
    failures = request.session.testsfailed
    yield window
    problems = list(window.problems)
    if request.session.testsfailed == failures and not window.page.is_closed():
        spare_windows.append(window.forget())
    else:
        window.context.close()
    assert problems == []
