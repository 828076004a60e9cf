"""Carries out the runs of a plan, in local processes or on a cluster."""
