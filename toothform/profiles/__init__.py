"""Designs and analytic flanks: what the families share, then one subpackage a family."""
