"""The CKY fill and its parts. Begin with `recurrence.py`."""
