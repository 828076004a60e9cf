"""Digests of objects in memory that are the same in every process, which a pickle is not."""
