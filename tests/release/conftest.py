import shutil

import pytest

from tests.release.records import PINNED


@pytest.fixture
def inputs(tmp_path, monkeypatch):
    """An empty folder to work in, with the input files of the examples."""
    shutil.copytree(PINNED / "inputs", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
