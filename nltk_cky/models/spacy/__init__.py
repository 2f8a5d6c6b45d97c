"""The spaCy component. Only spaCy imports it, by the package's entry point."""
