"""Hands a model to the search in C, and answers its calls."""
