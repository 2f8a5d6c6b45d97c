"""Bytes to lines of text, and text safely to a file."""

import codecs
import gzip
import io
import os
import re
import uuid
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

FilePath = str | os.PathLike[str]

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def read_lines(path: FilePath, encoding: str | None = None) -> Iterator[str]:
    with open(path, "rb") as stream:
        yield from decode_lines(stream, os.fspath(path), encoding)


def decode_lines(
    stream: BinaryIO, name: str, encoding: str | None = None
) -> Iterator[str]:
    """Lines without their ends, from plain or gzip bytes.

    With no encoding given, UTF-16 and UTF-32 are known by a mark or by zero bytes.
    Other lines are UTF-8 if they can be, and else Latin-1 as Windows extends it.
    """
    source: Any = stream if hasattr(stream, "peek") else io.BufferedReader(stream)  # type: ignore[type-var]
    try:
        if source.peek(2)[:2] == b"\x1f\x8b":
            source = gzip.GzipFile(fileobj=source)
        encoding = encoding or _wide_encoding(source.peek(200)[:200])
        text = io.TextIOWrapper(source, encoding or "latin-1")
        try:
            for line in text:
                if encoding is None and not line.isascii():
                    line = _decode_narrow(line.encode("latin-1"), name)
                yield line.rstrip("\n").lstrip("\ufeff")
        finally:
            if not text.closed:
                text.detach()
    except (UnicodeError, EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise ValueError(
            f"{name} is damaged, or not in the encoding expected: {error}"
        ) from None
    except LookupError:
        raise ValueError(f"There is no encoding called {encoding!r}.") from None


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if head.count(0) > len(head) // 5:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return None


def _decode_narrow(line: bytes, name: str) -> str:
    with suppress(UnicodeDecodeError):
        return line.decode("utf-8")
    # Western text seldom has three accented letters in a row; other scripts do.
    if re.search(b"[\\x80-\\xff]{3}", line):
        warnings.warn(
            f"{name} is not UTF-8, and is read as Latin-1, which it may not be "
            "either. If its words come out wrong, give its encoding.",
            stacklevel=1,
        )
    with suppress(UnicodeDecodeError):
        return line.decode("cp1252")
    return line.decode("latin-1")


@contextmanager
def replacing(path: FilePath) -> Iterator[Path]:
    """A temporary file that takes the place of `path` only once it is whole."""
    target = Path(path)
    if target.exists() and not target.is_file() and not target.is_dir():
        yield target  # a device or a pipe, which must not be replaced
        return
    target = target.resolve()
    if not target.parent.is_dir():
        raise FileNotFoundError(f"Cannot write {path}: its folder does not exist.")
    if target.is_dir():
        raise IsADirectoryError(f"Cannot write {path}: it is a folder.")
    temporary = target.with_name(f".{target.name}.{uuid.uuid4().hex[:8]}.tmp")
    try:
        yield temporary
        with open(temporary, "rb+") as written:
            os.fsync(written.fileno())
        os.replace(temporary, target)
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: FilePath, text: str) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(text.encode("utf-8"))
