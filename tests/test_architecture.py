import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]

# A part may import from its own layer and from those below it.
LAYERS = [
    {"core", "locations"},
    {"algorithms", "solver", "certificates", "diagnosis", "reductions", "instances", "formats"},
    {"api", "comparison", "course", "challenges", "experiments", "warmup", "launcher", "long_runs"},
    {"views"},
    {"ui", "notebook"},
    {"pages", "__init__", "__main__", "cli"},
]
LAYER_OF = {part: height for height, parts in enumerate(LAYERS) for part in parts}
MAY_IMPORT = {
    "streamlit": {"ui", "pages", "launcher"},
    "plotly": {"views", "ui"},
    "pyvis": {"notebook"},
    "IPython": {"long_runs"},
}
SOURCES = sorted([*ROOT.glob("metric_repair/**/*.py"), *ROOT.glob("pages/*.py"), ROOT / "app.py"])


def part_of(path):
    top, *rest = path.relative_to(ROOT).with_suffix("").parts
    return rest[0] if top == "metric_repair" else "pages"


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)


def breaches(path):
    part = part_of(path)
    for package, *inside in imports_of(path):
        if package == "metric_repair":
            target = inside[0] if inside and inside[0] in LAYER_OF else "__init__"
            if LAYER_OF[target] > LAYER_OF[part]:
                yield f"{path.relative_to(ROOT)} imports {target}"
        elif part not in MAY_IMPORT.get(package, {part}):
            yield f"{path.relative_to(ROOT)} imports {package}"


def test_imports_point_one_way():
    assert len(SOURCES) > 100
    assert [breach for path in SOURCES for breach in breaches(path)] == []


@pytest.mark.slow
@pytest.mark.parametrize("module", ["metric_repair", "metric_repair.cli", "metric_repair.reductions"])
def test_the_engine_loads_no_user_interface(module):
    code = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert {"streamlit", "plotly", "numba", "pandas", "networkx", "pyvis", "IPython"}.isdisjoint(loaded)


def test_a_notebook_needs_nothing_of_the_app():
    imported = {tuple(name[:2]) for path in SOURCES if part_of(path) == "notebook" for name in imports_of(path)}
    assert ("metric_repair", "views") in imported and ("metric_repair", "ui") not in imported
