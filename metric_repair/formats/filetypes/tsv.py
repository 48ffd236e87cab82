"""TSV is read as any table is. A matrix is written as scikit-bio and QIIME need it: its first character is a tab."""

import codecs
from itertools import chain

from metric_repair.core.graph import Graph
from metric_repair.formats.filetypes.delimited import csv_cell, graph_rows, rows_text


def write(graph: Graph) -> bytes:
    rows = graph_rows(graph)
    heading = next(rows)
    is_edge_list = len(heading) == 3
    if is_edge_list or any(csv_cell(str(label)) != label for label in heading):  # Those programs know no quoting.
        return rows_text(chain([heading], rows), "\t")
    return rows_text(chain([["", *heading[1:]]], rows), "\t").removeprefix(codecs.BOM_UTF8)
