"""The sieve, which evaluates a circuit on every input of some weights, tile by tile."""
