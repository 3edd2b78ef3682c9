"""Demographic models: pure functions from values to results."""
