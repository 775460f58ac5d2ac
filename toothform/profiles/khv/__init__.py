"""Involute K-H-V pairs: a satellite on an eccentric, inside a ring with a few more teeth."""
