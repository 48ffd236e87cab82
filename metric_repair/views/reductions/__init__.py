"""The pictures of the Reductions page."""
