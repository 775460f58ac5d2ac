"""`toothform serve`: a form beside the report's viewer, on loopback."""
