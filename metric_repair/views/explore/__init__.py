"""The pictures of the Explore page."""
