"""The results folder of an experiment."""
