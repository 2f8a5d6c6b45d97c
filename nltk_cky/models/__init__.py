"""Parsers and grammars trained from data."""

from nltk_cky.models.reestimate import inside_outside

__all__ = ["inside_outside"]
