"""What people see of a run, on a terminal or in a notebook."""
