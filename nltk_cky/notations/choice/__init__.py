"""Chooses among the finished readings of a file.

The other modules here gather doubts about one reading. Each doubt has a place, a cost,
and the settings that might dispel it. `chooser.py` tries those, and keeps the cheapest.
"""
