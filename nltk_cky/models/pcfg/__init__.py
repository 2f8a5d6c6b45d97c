"""The treebank PCFG."""
