"""Rules that give a left side and then its alternatives."""
