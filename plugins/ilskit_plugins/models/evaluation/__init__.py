"""Calls a model's functions on an instance, and checks what they give."""
