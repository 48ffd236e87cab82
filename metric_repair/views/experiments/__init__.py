"""The pictures of the Experiments page."""
