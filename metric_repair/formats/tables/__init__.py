"""Rows of cells: where the edges or the matrix stand among them.

``separators`` and ``cell_grid`` cut the text into cells, and ``outline`` keeps the rows with content. The shapes are
then tried in this order:

1. ``condensed``: one row or one column of numbers.
2. ``matrix_finding``: a `Layout` by its labels, else by its shape, else again without ``margins`` and ``totals``.
   ``matrices`` reads it.
3. ``edge_list``: anything else, with ``edge_headings``, ``edge_ends`` and ``edge_columns`` to find its columns.

``number_stream`` and ``numbered_edges`` serve the formats that state their own layout.
"""
