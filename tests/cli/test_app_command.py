"""Starting the server. Everything that would listen or connect is replaced, so nothing is sent or bound."""

import sys

import pytest
from streamlit import config, net_util
from streamlit.web import bootstrap
from streamlit.web import cli as streamlit_cli
from streamlit.web.server import server_util
from typer.testing import CliRunner

from metric_repair.cli import app


@pytest.fixture
def requested(monkeypatch):
    """The addresses that Streamlit asked for."""
    addresses = []
    monkeypatch.setattr(net_util, "_make_blocking_http_get", lambda url, **_: addresses.append(url))
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: "192.0.2.1")
    monkeypatch.setattr(net_util, "get_external_ip", net_util.get_external_ip.__wrapped__)  # Without its memory.
    return addresses


def test_the_public_address_is_never_looked_up(requested, monkeypatch):
    def serve(**_):
        """What a server with these flags does: it greets, and judges where a page comes from."""
        flags = dict(flag.removeprefix("--").split("=") for flag in sys.argv[3:])
        get_option = config.get_option
        with monkeypatch.context() as patch:
            patch.setattr(config, "get_option", lambda name: flags.get(name) or get_option(name))
            bootstrap._print_url(False)
            assert not server_util.is_url_from_allowed_origins("http://elsewhere.invalid")

    monkeypatch.setattr(
        sys, "argv", ["streamlit", "run", "app.py", "--server.address=0.0.0.0", "--server.headless=true"]
    )
    serve()
    assert requested  # So Streamlit on its own would ask.
    requested.clear()
    monkeypatch.setattr(streamlit_cli, "main", serve)
    result = CliRunner().invoke(app, ["app", "--host", "0.0.0.0", "--no-browser"], catch_exceptions=False)
    assert (result.exit_code, requested) == (0, [])
    assert "192.0.2.1" in result.stdout


def test_a_server_that_cannot_start_gives_no_verdict(requested, monkeypatch):
    monkeypatch.setattr(streamlit_cli, "main", lambda *_, **__: sys.exit(1))
    assert CliRunner().invoke(app, ["app", "--port", "8501"], catch_exceptions=False).exit_code == 2


def test_the_server_starts_without_streamlits_private_module(monkeypatch):
    started = []
    monkeypatch.setattr(streamlit_cli, "main", lambda **_: started.append(sys.argv[1]))
    monkeypatch.delattr("streamlit.net_util")
    monkeypatch.setitem(sys.modules, "streamlit.net_util", None)
    assert (CliRunner().invoke(app, ["app"], catch_exceptions=False).exit_code, started) == (0, ["run"])
