"""Feature structures to interned categories, and their unification.

A search finds the instances of rules that one sentence needs. They form a plain
grammar, whose chart and forest are the engine's own.
"""
