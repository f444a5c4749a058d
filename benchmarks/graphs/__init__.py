"""The benchmarks of graph queries."""
