"""What the benchmarks share: who takes part, how a failure is timed, and how the results are shown."""
