"""Chooses among the readings of a file: the only one that nothing rules out.

`chooser.py` searches. Each other module tests a finished reading, and the manual has a
row for each test, in its table of what rules a reading out.
"""
