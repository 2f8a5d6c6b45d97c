"""Grammars whose symbols have substates that EM finds, after Petrov et al. (2006).

Several of them, from different random starts, vote on each rule (Petrov, 2010).
"""
