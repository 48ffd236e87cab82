"""Rows of cells: where the edges or the matrix stand among them."""
