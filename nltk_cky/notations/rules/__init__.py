"""The one reader of all notations that give a left side and then its alternatives.

It guesses nothing: a `Notation` says what each mark means, and the reader accounts for
every character in that notation or raises where it cannot.
"""
