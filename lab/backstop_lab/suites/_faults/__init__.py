"""The faults of the suite `faults`, by what fails."""
