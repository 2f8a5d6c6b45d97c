"""Grammar in, grammar out: read, write, check, convert and compare."""
