"""Runs the commands that the manual shows. It needs only Python's own library, so it works where the lab does not."""
