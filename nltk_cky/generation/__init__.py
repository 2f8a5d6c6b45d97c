"""A grammar's sentences: all of them in order, or at random."""
