"""The formulas and circuits that are known without a search, and those that ship."""
