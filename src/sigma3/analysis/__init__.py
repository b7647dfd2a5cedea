"""What sigma3 works out: verdicts, bounds, and the paper's trees."""
