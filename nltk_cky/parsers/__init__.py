"""The `ParserI` classes, and running them on many sentences."""
