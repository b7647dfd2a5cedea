"""What each result says, as a document in no format yet. Nothing here runs an engine."""
