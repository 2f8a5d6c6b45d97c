"""Saved models: gzip JSON in one file, or a folder around such a description."""

import gzip
import json
import os
import re
import zlib
from contextlib import suppress
from importlib import import_module
from itertools import filterfalse
from pathlib import Path
from typing import Any

from nltk_cky.files import FilePath, require_writable, writing
from nltk_cky.models.base import TrainedParser
from nltk_cky.native.collector import collector_paused

FORMAT, VERSION = "nltk_cky model", 3
DESCRIPTION = "parser.json"  # in a folder
_DATA = Path(__file__).parent.parent / "data"
BUNDLED = {
    "english": _DATA / "english.model",
    "english-neural": _DATA / "english-neural",
}
_FILE_MANAGERS_OWN = re.compile(r"\.DS_Store|\._.*|Thumbs\.db|desktop\.ini|\.directory")
_GZIP_MARK = b"\x1f\x8b"
_CLASSES = {
    "treebank": ("nltk_cky.models.pcfg.parser", "TreebankParser"),
    "lexicalized": ("nltk_cky.models.lexicalized.parser", "LexicalizedParser"),
    "span": ("nltk_cky.models.neural.parser", "SpanParser"),
}


class EncoderError(ValueError):
    """A model is whole, but the pretrained encoder that it needs is not to be had."""


def model_class(kind: str) -> type[TrainedParser]:
    module, name = _CLASSES[kind]
    return getattr(import_module(module), name)


def encode(kind: str, data: dict[str, Any]) -> bytes:
    document = {"format": FORMAT, "version": VERSION, "kind": kind, "model": data}
    return json.dumps(document, separators=(",", ":")).encode()


def save_file(path: FilePath, kind: str, data: dict[str, Any]) -> None:
    with writing(path) as stream:
        stream.write(gzip.compress(encode(kind, data), 6, mtime=0))


def require_replaceable(path: FilePath, by_folder: bool) -> None:
    """A model takes the place of nothing but a model, or of what is empty."""
    require_writable(path)
    target = Path(path)
    if target.is_dir() and by_folder:
        others = set(os.listdir(target)) - _own_files(target)
        for name in sorted(filterfalse(_FILE_MANAGERS_OWN.fullmatch, others)):
            raise FileExistsError(
                f"Cannot save to {path}: it holds something other than a model, {name}."
            )
    elif target.is_dir() or (by_folder and target.exists()):
        form = "folder" if by_folder else "file"
        raise FileExistsError(
            f"Cannot save to {path}: it holds something other than a model's {form}."
        )
    elif target.is_file() and target.stat().st_size and not looks_like_model(path):
        raise FileExistsError(
            f"Cannot save to {path}: it holds something other than a model. Choose "
            "another name, or remove it first."
        )


def _own_files(folder: Path) -> set[str]:
    try:
        description = json.loads((folder / DESCRIPTION).read_bytes())
        return {DESCRIPTION, *description["model"]["files"]}
    except (OSError, ValueError, KeyError, TypeError):
        return set()


def names_english(path: FilePath) -> bool:
    """Whether a bundled model is meant. A file, or a saved model, comes first."""
    return os.fspath(path) in BUNDLED and not (
        os.path.isfile(path) or os.path.exists(Path(path, DESCRIPTION))
    )


def place_of(path: FilePath) -> Path:
    return BUNDLED[os.fspath(path)] if names_english(path) else Path(path)


def is_neural(path: FilePath) -> bool:
    """It is known without opening the model, which may mean a download."""
    return (place_of(path) / DESCRIPTION).exists()


def looks_like_model(path: FilePath) -> bool:
    if not os.path.isfile(path):
        return os.path.isdir(path) or names_english(path)
    with open(path, "rb") as file:
        head = file.read(4096)
    if head.startswith(_GZIP_MARK):
        with suppress(zlib.error):
            head = zlib.decompressobj(wbits=31).decompress(head, 64)
    return bool(re.match(rb'{"format": ?"nltk_cky', head))


@collector_paused
def load_parser(path: FilePath, *, encoder: FilePath | None = None) -> TrainedParser:
    """Open a model that `save` wrote, "english" or "english-neural". It runs no code.

    :param encoder: For a model with adapters, such as "english-neural": a folder with
        its pretrained encoder, which otherwise comes from the Hugging Face hub.
    """
    place = place_of(path)
    if place.is_dir() and not (place / DESCRIPTION).exists():
        raise ValueError(f"{path} is not a saved model: it has no {DESCRIPTION}.")
    content = (place / DESCRIPTION if place.is_dir() else place).read_bytes()
    try:
        if content.startswith(_GZIP_MARK):
            content = gzip.decompress(content)
        document = json.loads(content)
        if document["format"] != FORMAT:
            raise ValueError("it is of another format")
        if document["version"] <= VERSION:
            module, _ = _CLASSES[document["kind"]]
            load, model = import_module(module).load, document["model"]
            if encoder is None:
                return load(model, place)
            if "origin" not in model:
                raise EncoderError(f"{path} has no adapters, so it takes no encoder.")
            return load(model, place, os.fspath(encoder))
    except EncoderError:
        raise
    except (
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        ArithmeticError,
        EOFError,
        OSError,
        zlib.error,
    ) as error:
        raise ValueError(
            f"{path} is damaged, or not a saved model: {error!r}"
        ) from error
    raise ValueError(
        f"{path} has format version {document['version']}, and this nltk_cky reads "
        f"up to version {VERSION}. Upgrade nltk_cky to open it."
    )
