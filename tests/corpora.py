"""Real grammars and treebanks, which tests and benchmarks read but never ship."""

import os
from functools import cache
from pathlib import Path

import nltk


class MissingData(Exception):
    """Skips a test, or fails it under CI=true; see conftest.py."""


def nltk_resource(package, path):
    try:
        return nltk.data.find(path)
    except LookupError:
        raise MissingData(f"needs data: python -m nltk.downloader {package}") from None


def outside_file(path, source):
    """A file under NLTK_CKY_DATA, the folder for data that NLTK does not carry."""
    found = Path(os.environ.get("NLTK_CKY_DATA", "/nonexistent"), path)
    if not found.exists():
        raise MissingData(f"needs $NLTK_CKY_DATA/{path}: {source}")
    return found


def large_grammar_bytes(name):
    pointer = nltk_resource("large_grammars", f"grammars/large_grammars/{name}")
    with pointer.open() as stream:
        return stream.read()


@cache
def large_grammar(name):
    return nltk.CFG.fromstring(large_grammar_bytes(f"{name}.cfg").decode("latin-1"))


def counted_sentences(name):
    """(published number of parses, tokens) for each test sentence."""
    lines = large_grammar_bytes(f"{name}_sentences.txt").decode("latin-1").splitlines()
    rows = [line.split(":", 1) for line in lines if line.strip() and line[0] != "#"]
    return [(int(count), text.split()) for count, text in rows]
