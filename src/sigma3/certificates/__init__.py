"""Certificates: the writer, and the checker, which imports nothing else of sigma3."""
