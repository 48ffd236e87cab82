"""A user's work, kept in their own browser. docs/stored-work.md has the format."""
