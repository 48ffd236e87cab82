"""Finding a table in nested lists and objects."""
