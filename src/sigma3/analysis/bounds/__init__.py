"""Bounds on the count of one CNF and on the size of a circuit."""
