"""Opening a pretrained encoder, from the Hugging Face hub or from a folder."""

import hashlib
import json
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import torch
import transformers
from huggingface_hub import get_hf_file_metadata, hf_hub_url
from huggingface_hub.constants import HF_HUB_CACHE

from nltk_cky.models.neural.network import WordEncoder
from nltk_cky.models.neural.settings import Settings
from nltk_cky.models.storage import EncoderError

# On a processor, and on sentences, this trains a quarter faster than fused attention.
_ATTENTION = "eager"
_EVERY_OF_THE_VOCABULARY = 20  # for a sample that takes no time to cut


class Origin(NamedTuple):
    """The encoder that a model's adapters were trained on."""

    name: str  # on the hub, or a folder
    fingerprint: str
    megabytes: int
    revision: str | None = None  # the hub's commit


def open_encoder(
    name: str,
    layers: int | None,
    offline: bool = False,
    shows_progress: bool = False,
    revision: str | None = None,
) -> WordEncoder:
    options: dict[str, Any] = {"trust_remote_code": False, "local_files_only": offline}
    options["revision"] = revision or "main"
    with _quiet(shows_progress):
        config = transformers.AutoConfig.from_pretrained(name, **options)
        if layers:
            _keep_first_layers(config, layers)
        encoder = transformers.AutoModel.from_pretrained(
            name, config=config, attn_implementation=_ATTENTION, **options
        )
        tokenizer = transformers.AutoTokenizer.from_pretrained(name, **options)
        return WordEncoder(_in_32_bits(encoder), tokenizer)


def blank_encoder(folder: Path) -> WordEncoder:
    """The encoder that a saved model describes, still without its weights."""
    offline = {"local_files_only": True, "trust_remote_code": False}
    with _quiet():
        config = transformers.AutoConfig.from_pretrained(folder, **offline)
        tokenizer = transformers.AutoTokenizer.from_pretrained(folder, **offline)
        encoder = transformers.AutoModel.from_config(
            config, attn_implementation=_ATTENTION, trust_remote_code=False
        )
        return WordEncoder(_in_32_bits(encoder), tokenizer)


def origin_of(name: str, words: WordEncoder) -> Origin:
    config = transformers.utils.cached_file(name, "config.json", local_files_only=True)
    folder = Path(str(config)).parent
    files = list(folder.glob("*.safetensors")) or list(folder.glob("*.bin"))
    megabytes = round(sum(file.stat().st_size for file in files) / 1e6)
    if os.path.isdir(name):
        return Origin(os.path.abspath(name), _fingerprint(words), megabytes)
    # The hub's cache names each folder for its commit.
    return Origin(name, _fingerprint(words), megabytes, folder.name)


def subwords_digest(words: WordEncoder) -> str:
    """A tokeniser that has lost some rules still opens, with its whole vocabulary.

    Saved models hold this digest, so the sample must stay as it is.
    """
    pieces = sorted(words.tokenizer.get_vocab())[::_EVERY_OF_THE_VOCABULARY]
    sample = re.findall("[A-Za-z]+", " ".join(pieces))
    text = "".join(f" {word} {word.capitalize()}" for word in sample)
    cut = words.tokenizer(text, add_special_tokens=False, verbose=False)
    return hashlib.sha256(json.dumps(cut["input_ids"]).encode()).hexdigest()


def original_encoder(
    origin: Origin, settings: Settings, folder: str | None, subwords: str | None
) -> WordEncoder:
    """The very encoder of `origin`: adapters on any other would parse nonsense.

    :param subwords: Its `subwords_digest`, if the model has one.
    """
    place = folder or origin.name
    if folder is not None or os.path.isabs(place):
        words = _from_folder(place, origin, settings)
    else:
        words = _from_hub(origin, settings)
    if _fingerprint(words) != origin.fingerprint:
        raise EncoderError(
            f"The encoder in {place} has other weights or words than the {origin.name} "
            f"that this model was trained on. {_how_to_name(origin)}"
        )
    if subwords and subwords != subwords_digest(words):
        raise EncoderError(
            f"The encoder in {place} cuts words into other subwords than it did in "
            "training. A file such as merges.txt or tokenizer_config.json may be "
            f"missing or cut short. {_how_to_name(origin)}"
        )
    return words


def _from_folder(folder: str, origin: Origin, settings: Settings) -> WordEncoder:
    if not os.path.isfile(Path(folder, "config.json")):
        fault = "has no config.json" if os.path.isdir(folder) else "is not a folder"
        raise EncoderError(f"The encoder {folder} {fault}. {_how_to_name(origin)}")
    try:
        return open_encoder(folder, settings.encoder_layers, offline=True)
    except Exception as error:  # each library under Transformers has its own kind
        raise EncoderError(
            f"The encoder in {folder} does not open: {_first_line(error)} "
            f"{_how_to_name(origin)}"
        ) from error


def _from_hub(origin: Origin, settings: Settings) -> WordEncoder:
    pinned: dict[str, Any] = {"revision": origin.revision} if origin.revision else {}
    opened = partial(open_encoder, origin.name, settings.encoder_layers, **pinned)
    with suppress(Exception):  # it is not yet in the cache, or not whole
        return opened(offline=True)
    megabytes = origin.megabytes
    with suppress(Exception):  # the weights are in other files, or the hub is down
        address = hf_hub_url(origin.name, "model.safetensors", **pinned)
        megabytes = round((get_hf_file_metadata(address).size or 0) / 1e6) or megabytes
    print(
        f"Downloading the encoder {origin.name} ({megabytes} MB) from the "
        f"Hugging Face hub. It is kept in {HF_HUB_CACHE}.",
        file=sys.stderr,
    )
    try:
        return opened(shows_progress=True)
    except Exception as error:
        raise EncoderError(
            f"The encoder {origin.name} could not be downloaded: {_first_line(error)} "
            f"Try again with a network. {_how_to_name(origin)}"
        ) from error


def _how_to_name(origin: Origin) -> str:
    return (
        f"A folder with an unchanged copy of {origin.name} will do: name it with "
        "load_parser(..., encoder=FOLDER), or with --encoder FOLDER."
    )


def _first_line(error: Exception) -> str:
    return (str(error).strip() or repr(error)).splitlines()[0]


def _fingerprint(words: WordEncoder) -> str:
    """Of the weights and the vocabulary, whatever files and names held them."""
    digests = sorted(
        hashlib.sha256(weights.detach().contiguous().numpy()).hexdigest()
        for name, weights in words.encoder.named_parameters()
        if not name.startswith("pooler")  # unused, and often random
    )
    vocabulary = sorted(words.tokenizer.get_vocab().items())
    return hashlib.sha256(json.dumps([digests, vocabulary]).encode()).hexdigest()


def _keep_first_layers(config: Any, count: int) -> None:
    """Some encoders list a setting for each layer, such as `layer_types`."""
    before = config.num_hidden_layers
    for name, value in list(vars(config).items()):
        is_by_layer = "layer" in name or name == "attention_window"
        if is_by_layer and isinstance(value, list) and len(value) == before:
            setattr(config, name, value[:count])
    config.num_hidden_layers = min(before, count)


def _in_32_bits(encoder: Any) -> Any:
    """Its configuration must say so too, since a loaded model is built from that."""
    name = "dtype" if hasattr(encoder.config, "dtype") else "torch_dtype"
    setattr(encoder.config, name, torch.float32)
    return encoder.float()


@contextmanager
def _quiet(shows_progress: bool = False) -> Iterator[None]:
    """Transformers reports at length on the layers that are left out on purpose."""
    level = transformers.logging.get_verbosity()
    had_bars = transformers.logging.is_progress_bar_enabled()
    transformers.logging.set_verbosity_error()
    if not shows_progress:
        transformers.logging.disable_progress_bar()
    try:
        yield
    finally:
        transformers.logging.set_verbosity(level)
        if had_bars:
            transformers.logging.enable_progress_bar()
