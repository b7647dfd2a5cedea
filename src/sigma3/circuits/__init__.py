"""CNFs, circuits and their kinds."""
