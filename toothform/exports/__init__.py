"""Files: one module a format, and `formats`, the table that lists them."""
