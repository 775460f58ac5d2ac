"""A shop drawing for each toothed part: laid out once, and written as DXF and as PDF."""
