"""Verdicts, coverage, bounds and survival values."""
