"""Proofs of a repair that anyone can check. See docs/certificates.md.

`checker` stands alone, and `verifying` hands it a graph. The other files make proofs, with the solver's help.
"""
