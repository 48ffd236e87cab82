"""The proofs of lower bounds."""
