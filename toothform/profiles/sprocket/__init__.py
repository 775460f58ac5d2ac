"""Sprockets for silent chains, with involute or straight flanks, and the chain on them."""
