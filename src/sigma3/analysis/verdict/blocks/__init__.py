"""Circuits whose clauses keep to the blocks of one partition of the variables."""
