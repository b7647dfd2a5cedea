"""Building and searching for formulas and circuits."""
