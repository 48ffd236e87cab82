"""Pictures and players in a real JupyterLab, and in the HTML that the saved notebook is exported to."""

import html
import json
import os
import secrets
import socket
import subprocess
import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

import metric_repair as mr
from tests.browser.driver import ROOT, App, Stage, wait_for_server

nbformat = pytest.importorskip("nbformat")
pytest.importorskip("jupyterlab")

CELLS = [
    'import metric_repair as mr\ntour = mr.sample("tour")\nmr.play(tour, "spc")',
    "def mine(G, mode):\n    yield from G.edges\nmr.play(tour, mine)",
    "def endless(G, mode):\n    while True: pass\nmr.repair(tour, algorithm=endless, time_limit=None)",
]
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "apputils-extension/themes": {"theme": "JupyterLab Dark"},
    "notebook-extension/tracker": {"windowingMode": "none"},
}


@contextmanager
def jupyter_lab(folder):
    """On loopback, with all its files in the folder, and with nothing that would ask another host."""
    for name, values in SETTINGS.items():
        file = folder / f"config/lab/user-settings/@jupyterlab/{name}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    options = {
        "ServerApp": {
            "ip": "127.0.0.1",
            "port": port,
            "port_retries": 0,
            "allow_root": True,
            "terminals_enabled": False,
        },
        "LabApp": {
            "open_browser": False,
            "expose_app_in_browser": True,
            "extension_manager": "readonly",
            "news_url": None,
            "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        },
        "LanguageServerManager": {"autodetect": False},
        "IdentityProvider": {"token": token},
    }
    (folder / "config/jupyter_server_config.json").write_text(json.dumps(options))
    places = {
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTER_RUNTIME_DIR": "run",
        "IPYTHONDIR": "ip",
    }
    environment = {
        **os.environ,
        **{name: str(folder / place) for name, place in places.items()},
        "PYTHONPATH": str(ROOT),
    }
    with (folder / "log").open("w") as log:
        server = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab"], cwd=folder, env=environment, stdout=log, stderr=log
        )
        server.url, server.token, server.log = f"http://127.0.0.1:{port}", token, folder / "log"
        try:
            wait_for_server(server, port)
            yield server
        finally:
            server.terminate()
            server.wait(60)


def command(page, name):
    page.evaluate("name => { jupyterapp.commands.execute(name); }", name)


def step_through(window, frame):
    """With a click and a key. The frame has the size of what it shows."""
    expect(frame.locator(".counter")).to_contain_text("Step 1 of")
    frame.get_by_role("button", name="Forward").click()
    window.page.keyboard.press("ArrowRight")
    expect(frame.locator(".counter")).to_contain_text("Step 3 of")
    stage = Stage(window, frame.locator(".stage"))
    worst = mr.check(mr.sample("tour")).heavy_edges[0]
    assert stage.marked("heavy") == {f"{worst.u}–{worst.v}"}
    assert stage.ask("[innerHeight, innerWidth]") == stage.ask(
        "[document.body.scrollHeight, document.body.scrollWidth]"
    )
    return stage


def test_players_in_jupyterlab_and_in_its_export(browser, tmp_path):
    from nbconvert import HTMLExporter

    path = tmp_path / "lecture.ipynb"
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, CELLS)], metadata=kernel), path)
    with jupyter_lab(tmp_path) as server:
        window = App(browser, server.url)
        page = window.page
        page.goto(f"{server.url}/doc/tree/{path.name}?token={server.token}")
        page.wait_for_function("window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === 'idle'")
        command(page, "notebook:run-all-cells")
        outputs = page.locator(".jp-OutputArea")
        expect(outputs.last).to_contain_text("Interrupt the kernel to take the best so far")
        command(page, "notebook:interrupt-kernel")
        expect(outputs.last).to_contain_text("was still running in line 2 of endless")

        first, second = (outputs.nth(place).frame_locator("iframe") for place in range(2))
        assert step_through(window, first).ask("stage.style.colorScheme") == "dark"
        expect(second.locator(".counter")).to_contain_text("Step 1 of")
        second.get_by_role("button", name="Forward").click()
        expect(second.locator("[aria-current=step]")).to_have_text("yield from G.edges")
        page.evaluate("jupyterapp.shell.currentWidget.context.save()")
        assert window.problems == []
        window.context.close()

    (tmp_path / "lecture.html").write_text(HTMLExporter().from_filename(path)[0], "utf-8")
    window = App(browser, "file:", size=(800, 700))
    window.context.set_offline(True)  # The export's own template asks for MathJax.
    window.page.goto((tmp_path / "lecture.html").as_uri())
    assert step_through(window, window.page.frame_locator("iframe").first).ask("stage.style.colorScheme") == "light"

    # As in notebooks that isolate each output.
    output = html.escape(mr.play(mr.sample("tour"))._repr_html_())
    window.page.set_viewport_size({"width": 1100, "height": 700})
    window.page.set_content(f'<iframe sandbox="allow-scripts" width="1000" height="600" srcdoc="{output}"></iframe>')
    step_through(window, window.page.frame_locator("iframe").frame_locator("iframe"))
    window.context.close()
