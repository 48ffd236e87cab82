"""What `show` and `play` return."""

import os
from typing import TYPE_CHECKING, Any

from metric_repair.core.errors import InputError
from metric_repair.core.modes import Mode
from metric_repair.core.wording import counted
from metric_repair.formats.writing import check_destination, write_file
from metric_repair.views.bundle import embedded_html, standalone_html
from metric_repair.views.figure import Figure
from metric_repair.views.playback import Playback

if TYPE_CHECKING:
    from pyvis.network import Network

_SMALL_HEIGHT, _FULL_HEIGHT = 400, 540


class Output:
    """One of the app's widgets, outside the app."""

    def __init__(self, title: str, data: dict[str, Any], height: int) -> None:
        self._title, self._data, self._height = title, data, height

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write one HTML file that works offline, in place of any file of that name."""
        check_destination(path, overwrite=True)
        if not os.fspath(path).lower().endswith((".html", ".htm")):
            raise InputError(f"{path} must end in .html. For PNG or SVG, use the save button in the picture.")
        page = standalone_html(self._title, {**self._data, "title": ""})  # The page has it as its heading.
        write_file(path, page.encode(errors="replace"))

    def _repr_html_(self) -> str:
        return embedded_html(self._title, self._data, self._height)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._title}>"


class Picture(Output):
    def __init__(self, figure: Figure) -> None:
        data = figure.data
        super().__init__(figure.title, data, _SMALL_HEIGHT if data["scene"]["small"] else _FULL_HEIGHT)
        self._scene = figure.scene

    def to_pyvis(self) -> "Network":
        """A new pyvis network with the same vertices, places and highlighting."""
        from metric_repair.notebook.pyvis_network import network_of

        return network_of(self._data, self._scene.drawn)


class Player(Output):
    def __init__(self, playback: Playback, mode: Mode) -> None:
        title = f"{playback.title}, {mode} mode, {counted(len(playback.steps), 'step')}"
        super().__init__(title, playback.data, _FULL_HEIGHT)
