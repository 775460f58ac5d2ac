"""Plane geometry that knows no gears: curves, fitting, offsets, distances and motion.

Points and directions are complex numbers, lengths are millimetres and angles are radians.
"""
