"""The name under which stored pickles have an `UnderflowTree`."""

from nltk_cky.forest.underflow import UnderflowTree

TinyTree = UnderflowTree
