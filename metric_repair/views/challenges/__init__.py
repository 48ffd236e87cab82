"""The pictures of the Challenges page."""
