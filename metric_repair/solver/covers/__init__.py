"""The search for small covers, which are the upper bounds."""
