"""Bytes to lines of text, and text safely to a file."""

import codecs
import errno
import gzip
import io
import os
import re
import shutil
import stat
import tempfile
import uuid
import warnings
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO, TextIO, TypeAlias

from nltk.data import ZipFilePathPointer

from nltk_cky.native.termination import unwinding_if_terminated

FilePath = str | os.PathLike[str]
# What can be read. `nltk.data.find` gives the second for data that is still zipped.
Source: TypeAlias = FilePath | ZipFilePathPointer

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or an office document. Unpack it, or save it as text",
    b"BZh91AY": "compressed with bzip2. Unpack it first",
    b"\xfd7zXZ": "compressed with xz. Unpack it first",
    b"%PDF-": "a PDF document. Save it as plain text",
    b"{\\rtf1": "an RTF document. Save it as plain text",
    b"\xac\xed\x00\x05": "a serialised Java object, such as a grammar of the Berkeley "
    "or Stanford parser, which nltk_cky does not read",
}
# Windows-1252 for each byte that UTF-8 rejects, and Latin-1 where that has a gap.
_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte)
    for byte in range(0x80, 0x100)
}
# Western text seldom has three accented letters in a row, as other scripts do. Nor has
# it a lone sign and letter, such as `¦Å`, which is ε in the code pages of China.
_OTHER_CODE_PAGE = re.compile(
    "[\udc80-\udcff]{3}|(?<!\\w)[\udca2-\udca8][\udca1-\udcfe](?!\\w)"
)
_STRAY = re.compile("[\udc80-\udcff]")
# Accented letters and punctuation in UTF-8, which no Latin-1 text spells by chance.
_SURELY_UTF8 = re.compile(b"\xc3[\xa1-\xaa\xac-\xba\xbc-\xbf]|\xe2[\x80-\x88]")


def name_of(source: Source) -> str:
    return str(source) if isinstance(source, ZipFilePathPointer) else os.fspath(source)


def read_lines(source: Source, encoding: str | None = None) -> Iterator[str]:
    with open_bytes(source) as stream:
        yield from decode_lines(stream, name_of(source), encoding)


def open_bytes(source: Source) -> BinaryIO:
    if not isinstance(source, ZipFilePathPointer):
        return open(source, "rb")
    if source.entry.endswith("/"):
        raise IsADirectoryError(f"Cannot read {source}: it is a folder.")
    return io.BytesIO(source.zipfile.read(source.entry))


def decode_lines(
    stream: BinaryIO, name: str, encoding: str | None = None
) -> Iterator[str]:
    """Lines without their ends, from plain or gzip bytes.

    With no encoding given, UTF-16 and UTF-32 are known by a mark or by zero bytes.
    Other text is UTF-8 where it can be, and else Latin-1 as Windows extends it.
    """
    source: Any = stream if hasattr(stream, "peek") else io.BufferedReader(stream)  # type: ignore[type-var]
    try:
        if source.peek(2)[:2] == b"\x1f\x8b":
            source = gzip.GzipFile(fileobj=source)
        head = source.peek(200)[:200]
        for mark, kind in _NOT_TEXT.items():
            if head.startswith(mark):
                raise ValueError(f"{name} is {kind}.")
        encoding = encoding or _wide_encoding(head)
        text = io.TextIOWrapper(source, encoding or "latin-1")
        narrow = _NarrowDecoder(name)
        try:
            for number, line in enumerate(text, 1):
                if encoding is None and not line.isascii():
                    line = narrow.decode(line.encode("latin-1"), number)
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


class _NarrowDecoder:
    """Tells UTF-8 from Latin-1 by the file so far, and warns if it holds both."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.valid = self.strays = 0  # characters outside ASCII
        self.first_stray_line = 0
        self.has_utf8 = self.warned = False

    def decode(self, line: bytes, number: int) -> str:
        text = line.decode("utf-8", "surrogateescape")
        strays = len(_STRAY.findall(text))
        valid = len(text) - len(text.encode("ascii", "ignore")) - strays
        self.valid += valid
        self.strays += strays
        # Latin-1 is now and then valid UTF-8 by chance, as in `É»`.
        margin = 1 if strays else 20
        if valid and (self.valid * margin >= self.strays or _SURELY_UTF8.search(line)):
            self.has_utf8 = True
        elif valid:
            text, strays = line.decode("ascii", "surrogateescape"), strays + valid
        if strays:
            self.first_stray_line = self.first_stray_line or number
        if _OTHER_CODE_PAGE.search(text):
            self.warn(
                f"line {number}: this is not UTF-8, and is read as Latin-1, which it "
                "may not be either."
            )
        elif self.has_utf8 and self.strays and self.first_stray_line:
            self.warn(
                f"line {self.first_stray_line}: a byte here is not UTF-8, as other "
                "text in the file is. Such bytes are read as Latin-1."
            )
        return text.translate(_WESTERN) if strays else text

    def warn(self, message: str) -> None:
        if not self.warned:
            self.warned = True
            warnings.warn(
                f"{self.name}, {message} If its words come out wrong, give its "
                "encoding.",
                stacklevel=1,
            )


def write_text(path: FilePath, text: str) -> None:
    with writing_text(path) as stream:
        stream.write(text)


def write_bytes(path: FilePath, content: bytes) -> None:
    with writing_text(path) as stream:
        stream.buffer.write(content)


@contextmanager
def writing_text(path: FilePath) -> Iterator[TextIO]:
    """`writing` in UTF-8, compressed if the name ends in `.gz`."""
    with ExitStack() as stack:
        stream: Any = stack.enter_context(writing(path))
        if Path(path).suffix.lower() == ".gz":
            stream = stack.enter_context(gzip.GzipFile("", "wb", 6, stream, mtime=0))
        text = io.TextIOWrapper(stream, "utf-8", newline="")
        stack.callback(text.detach)
        yield text


@contextmanager
def writing(path: FilePath) -> Iterator[BinaryIO]:
    """A stream to a device or a pipe, or to a file that is replaced once whole."""
    descriptor = _descriptor(Path(path))
    if descriptor is not None:
        # Opening the name again would empty a log that the shell is appending to.
        with open(descriptor, "wb", closefd=False) as stream:
            yield stream
    elif os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path):
        with open(path, "wb") as stream:
            yield stream
    else:
        with replacing(path) as temporary, open(temporary, "wb") as stream:
            yield stream


def _descriptor(path: Path) -> int | None:
    """The open file behind `/dev/stdout`, `/dev/fd/3`, or a link to one of those."""
    for _ in range(40):
        folder = os.path.realpath(path.parent)
        if folder in ("/dev/fd", f"/proc/{os.getpid()}/fd") and path.name.isdecimal():
            return int(path.name)
        if not path.is_symlink():
            break
        path = path.parent / os.readlink(path)
    return None


@contextmanager
def replacing(path: FilePath) -> Iterator[Path]:
    """A temporary file that takes the place of `path` only once it is whole."""
    target = Path(os.path.realpath(path))
    if not target.parent.is_dir():
        raise FileNotFoundError(f"Cannot write {path}: its folder does not exist.")
    if target.is_dir():
        raise IsADirectoryError(f"Cannot write {path}: it is a folder.")
    old = target.stat() if os.path.lexists(target) else None
    if not os.access(target if old else target.parent, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), os.fspath(path))
    can_rename = os.access(target.parent, os.W_OK)
    folder = target.parent if can_rename else Path(tempfile.gettempdir())
    temporary = folder / f".{target.name[:50]}.{uuid.uuid4().hex[:8]}.tmp"
    with unwinding_if_terminated(), ExitStack() as stack:
        stack.callback(temporary.unlink, missing_ok=True)
        temporary.touch(0o600 if old else 0o666, exist_ok=False)
        mode = stat.S_IMODE((old or temporary.stat()).st_mode)
        yield temporary
        with open(temporary, "rb+") as written:
            os.fsync(written.fileno())
        # Renaming would cut the file off from its other names.
        if old and (old.st_nlink > 1 or not can_rename):
            shutil.copyfile(temporary, target)
            return
        if old and hasattr(os, "chown"):
            with suppress(OSError):
                os.chown(temporary, old.st_uid, old.st_gid)
        with suppress(OSError):  # some file systems have no modes
            temporary.chmod(mode)
        os.replace(temporary, target)
