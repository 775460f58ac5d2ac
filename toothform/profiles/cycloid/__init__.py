"""Epicycloid rotors, for cycloidal reducers and gerotor pumps and motors."""
