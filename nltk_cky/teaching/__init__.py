"""For the classroom: marking, dotted rules, and parsing as search."""
