"""What release 1.0.0 said and wrote. Later releases may add to it, and never take away."""

import json
from pathlib import Path

PINNED = Path(__file__).parent / "pinned"


def pinned(name):
    return json.loads((PINNED / f"{name}.json").read_text("utf-8"))
