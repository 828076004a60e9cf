"""What is done to a user's functions for numba. Only `twins` and `helpers` load without it."""
