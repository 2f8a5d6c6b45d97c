"""Reading a file as lines of text, and replacing one safely."""

import errno
import gzip
import io
import os
import re
import shutil
import signal
import stat
import tempfile
import threading
import uuid
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, Any, BinaryIO, NoReturn, TextIO, TypeAlias

from nltk.data import ZipFilePathPointer

FilePath = str | os.PathLike[str]
# What can be read. `nltk.data.find` gives the second for data that is still zipped.
Source: TypeAlias = FilePath | ZipFilePathPointer

# What "surrogateescape" leaves of a byte that is no text.
STRAY_BYTE = re.compile("[\udc80-\udcff]")
_SIGNALS = [signal.SIGTERM, *([signal.SIGHUP] if hasattr(signal, "SIGHUP") else [])]


def name_of(source: Source) -> str:
    return str(source) if isinstance(source, ZipFilePathPointer) else os.fspath(source)


def read_lines(
    source: Source, encoding: str | None = None, keeps_strays: bool = False
) -> Iterator[str]:
    name = name_of(source)
    with ExitStack() as stack:
        stream: Any
        if not isinstance(source, ZipFilePathPointer):
            stream = stack.enter_context(open(source, "rb"))
        elif source.entry.endswith("/"):
            raise IsADirectoryError(f"Cannot read {source}: it is a folder.")
        else:
            stream = io.BytesIO(source.zipfile.read(source.entry))
        yield from decode_lines(stream, name, encoding, keeps_strays)


def decode_lines(
    stream: IO[bytes],
    name: str,
    encoding: str | None = None,
    keeps_strays: bool = False,
) -> Iterator[str]:
    """Lines without their ends, from UTF-8 or the `encoding`. A `.gz` is unpacked.

    A caller that `keeps_strays` must itself object to each `STRAY_BYTE` that matters.
    """
    is_packed = name.lower().endswith(".gz") and not isinstance(stream, gzip.GzipFile)
    source: Any = gzip.GzipFile(fileobj=stream) if is_packed else stream
    try:
        text = io.TextIOWrapper(source, encoding or "utf-8", "surrogateescape")
    except LookupError:
        raise ValueError(f"There is no encoding called {encoding!r}.") from None
    number = 0
    try:
        for number, line in enumerate(text, 1):
            has_stray = not (keeps_strays or line.isascii()) and STRAY_BYTE.search(line)
            if has_stray or "\0" in line:  # as in UTF-16
                raise ValueError(f"{name}, line {number}: {not_text(encoding)}.")
            if number == 1 and line.startswith("{\\rtf1"):
                raise ValueError(f"{name} is an RTF document. Save it as plain text.")
            yield line.rstrip("\n").lstrip("\ufeff")
    except UnicodeError:  # UTF-16 and UTF-32 raise, somewhere in the next block
        raise ValueError(
            f"{name}, from line {number + 1} on: {not_text(encoding)}."
        ) from None
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise ValueError(f"{name} is damaged, or not gzip: {error}") from None
    finally:
        if not text.closed:
            text.detach()


def not_text(encoding: str | None) -> str:
    return (
        f"this is not text in {encoding or 'UTF-8'}. Save the file as plain text in "
        "UTF-8, or name its encoding, as in encoding='cp1252' or --encoding utf-16. "
        "Only a name that ends in .gz is unpacked"
    )


def files_under(path: str, on_error: Callable[[OSError], None]) -> Iterator[str]:
    """A file itself, or the plain files of a folder that are not hidden, in order."""
    if not os.path.isdir(path):
        yield path
        return
    for folder, folders, names in os.walk(path, onerror=on_error):
        folders[:] = sorted(name for name in folders if name[0] != ".")
        paths = (os.path.join(folder, name) for name in sorted(names) if name[0] != ".")
        yield from filter(os.path.isfile, paths)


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


def require_writable(path: FilePath) -> None:
    target = Path(os.path.realpath(path))
    if not target.parent.is_dir():
        raise FileNotFoundError(f"Cannot write {path}: its folder does not exist.")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), os.fspath(path))


@contextmanager
def replacing(path: FilePath) -> Iterator[Path]:
    """A temporary file that takes the place of `path` only once it is whole."""
    require_writable(path)
    target = Path(os.path.realpath(path))
    if target.is_dir():
        raise IsADirectoryError(f"Cannot write {path}: it is a folder.")
    old = target.stat() if os.path.lexists(target) else None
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


@contextmanager
def replacing_folder(path: FilePath) -> Iterator[Path]:
    """A temporary folder that takes the place of `path` only once it is whole."""
    target = Path(path).resolve()
    stem = f".{target.name}.{uuid.uuid4().hex[:8]}"
    new, old = target.with_name(f"{stem}.tmp"), target.with_name(f"{stem}.old")
    with unwinding_if_terminated():
        new.mkdir()
        try:
            yield new
            # The new folder's mode shows the umask, which safetensors ignores.
            for file in filter(Path.is_file, new.iterdir()):
                kept = target / file.name if (target / file.name).is_file() else new
                file.chmod(kept.stat().st_mode & 0o666)
            if target.exists():
                shutil.copymode(target, new)
                target.rename(old)
            new.rename(target)
        finally:
            if old.exists() and not target.exists():
                old.rename(target)
            for leftover in new, old:
                shutil.rmtree(leftover, ignore_errors=True)


class Terminated(BaseException):
    """Like `KeyboardInterrupt`, for the signals that Python leaves to the system."""


@contextmanager
def unwinding_if_terminated(
    end: Callable[[int], None] = signal.raise_signal,
) -> Iterator[None]:
    """Inside, such a signal raises. Once that has left the block, the process ends.

    `end` is given the signal first, and by default lets it take its usual course.
    A program that has its own handler, or ignores the signal, keeps that.
    """
    is_main = threading.current_thread() is threading.main_thread()
    ours = [n for n in _SIGNALS if is_main and signal.getsignal(n) == signal.SIG_DFL]
    received = []

    def unwind(number: int, _: object) -> NoReturn:
        received.append(number)
        raise Terminated

    try:
        for number in ours:
            signal.signal(number, unwind)
        yield
    finally:
        for number in ours:
            signal.signal(number, signal.SIG_DFL)
        if received:
            end(received[0])
            raise SystemExit(128 + received[0])
