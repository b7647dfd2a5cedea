"""The ways to settle coverage, a module each. `ways` puts them in order."""
