"""One file for each format. `catalogue.py`, one level up, lists them."""
