"""Grammars as text: reading the forms that people save, and writing."""
