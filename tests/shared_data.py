"""Reference files that may lie beside the checkout. Tests that need them skip where they are absent."""

import json
from pathlib import Path

import pytest

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the reference data is absent")

SMALL_CASES = json.loads((DATA / "small_cases.json").read_text()) if DATA.is_dir() else []
EXPECTED = json.loads((DATA / "expected.json").read_text()) if DATA.is_dir() else {}
FIELD = json.loads((DATA / "field" / "expected.json").read_text()) if DATA.is_dir() else {}
