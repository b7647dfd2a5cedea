"""Whether a circuit computes a threshold function."""
