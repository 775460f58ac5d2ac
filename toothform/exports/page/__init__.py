"""`report.html`, and the pieces of it that the live page shares."""
