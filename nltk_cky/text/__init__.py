"""Text in: encodings, sentences and tokens."""
