"""Conversion to Chomsky normal form, and the way back for trees."""
