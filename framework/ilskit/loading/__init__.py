"""Finds plugins, and reads the presets and YAML files that choose among them."""
