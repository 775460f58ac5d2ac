"""Harmonic drives: a flexspline, bent by a wave generator, inside a rigid wheel."""
