"""Numbered packets: sending them, catching them, and saying what happened to them."""
