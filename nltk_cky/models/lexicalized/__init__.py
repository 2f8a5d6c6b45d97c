"""The head-driven model that reranks the treebank PCFG's parses."""
