"""The comparison of Thicket with its peers, which scripts/bench runs."""
