"""The parts of the membership suite."""
