"""CKY with 16-bit costs, which narrows the search for one best tree."""
