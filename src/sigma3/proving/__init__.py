"""Proofs by weighted branching: what they consist of, and how they are found."""
