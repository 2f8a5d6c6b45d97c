"""Grammar to integer tables, tokens to a filled chart."""
