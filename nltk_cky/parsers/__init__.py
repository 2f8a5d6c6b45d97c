"""Thin `ParserI` classes over the engine and the forest."""
