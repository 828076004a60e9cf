"""From an experiment file to a checked plan of runs."""
