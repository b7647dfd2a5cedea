"""Enum(k, t): the lightest models of a CNF, and the minimal ones."""
