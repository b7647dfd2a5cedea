"""Circuits and their files."""
