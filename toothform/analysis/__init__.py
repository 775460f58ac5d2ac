"""What follows from a mechanism: loads, inspection sizes, tools, studies and search."""
