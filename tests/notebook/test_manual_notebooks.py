"""The notebooks in docs/. Their cells run here in plain Python; the browser test has a real kernel."""

import ast
import json
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

import metric_repair as mr

DOCS = Path(__file__).parents[2] / "docs"


def cells_of(name):
    cells = json.loads((DOCS / name).read_text("utf-8"))["cells"]
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in cells)
    return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]


def run(cells, **names):
    """Like a notebook, it displays the expression that a cell ends with."""
    for cell in cells:
        *statements, last = ast.parse(cell).body
        shown = isinstance(last, ast.Expr)
        exec(compile(ast.Module(statements if shown else [*statements, last], []), "<cell>", "exec"), names)
        if shown and (value := eval(compile(ast.Expression(last.value), "<cell>", "eval"), names)) is not None:
            assert any(tag in value._repr_html_() for tag in ("<table", "<iframe"))
    return names


def solution(G, mode):
    """Cover the cycles seen so far greedily, drop what is spare, and ask for another cycle."""
    cycles, cover = [], []
    while cycle := mr.verify(G, cover).cycle:
        cycles.append({tuple(sorted(edge)) for edge in nx.utils.pairwise(cycle.detour, cyclic=True)})
        cover, left = [], cycles
        while left:
            cover.append(Counter(edge for edges in left for edge in sorted(edges)).most_common(1)[0][0])
            left = [edges for edges in left if cover[-1] not in edges]
        for edge in list(cover):
            if all(len(edges.intersection(cover)) > 1 for edges in cycles if edge in edges):
                cover.remove(edge)
    return cover


@pytest.mark.slow
def test_cleaning_a_table():
    names = run(cells_of("cleaning-a-table.ipynb"))
    assert mr.check(names["cleaned"].graph).is_metric and names["found"].entries


@pytest.mark.slow
def test_the_homework_marks_itself(capsys):
    cells = cells_of("beat-greedy.ipynb")
    names = run(cells)
    assert capsys.readouterr().out.endswith("1 of 4 marks\n")
    for answer, marks in (lambda G, mode: [], 0), (solution, 4):
        run(cells[-2:], **{**names, "my_algorithm": answer})
        assert capsys.readouterr().out.endswith(f"{marks} of 4 marks\n")
