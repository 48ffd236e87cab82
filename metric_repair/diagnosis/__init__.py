"""Which entries of a real table are wrong, why, and what they should be."""
