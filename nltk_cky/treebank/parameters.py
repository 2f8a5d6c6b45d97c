"""evalb's parameter files."""

import warnings
from dataclasses import dataclass, field
from pathlib import Path

from nltk_cky.files import STRAY_BYTE, Source, read_lines

_COLLINS = Path(__file__).parent.parent / "data" / "collins.prm"
_NUMBERS = ("LABELED", "CUTOFF_LEN", "DEBUG", "MAX_ERROR")
_OF_DISCO_DOP = ("DISC_ONLY", "DELETE_ROOT_PRETERMS", "LA", "TED", "DEP")
_COMMENT = ("#", "//", ";", "%")


@dataclass
class Parameters:
    labeled: bool = True
    cutoff: int = 40
    deleted: set[str] = field(default_factory=set)
    deleted_for_length: set[str] = field(default_factory=set)
    quote_tags: set[str] = field(default_factory=set)
    equal_labels: set[frozenset[str]] = field(default_factory=set)
    equal_words: set[frozenset[str]] = field(default_factory=set)

    def same_label(self, one: str, other: str) -> bool:
        return one == other or frozenset((one, other)) in self.equal_labels

    def same_word(self, one: str, other: str) -> bool:
        return one == other or frozenset((one, other)) in self.equal_words


def read_parameters(path: Source | None) -> Parameters:
    """Collins's settings without a path. DEBUG and MAX_ERROR have no effect."""
    found = Parameters()
    labels = {
        "DELETE_LABEL": found.deleted,
        "DELETE_LABEL_FOR_LENGTH": found.deleted_for_length,
        "QUOTE_LABEL": found.quote_tags,
    }
    pairs = {"EQ_LABEL": found.equal_labels, "EQ_WORD": found.equal_words}
    lines = list(read_lines(path or _COLLINS, keeps_strays=True))
    if not any(map(str.strip, lines)):
        raise ValueError(f"The parameter file {path} is empty.")
    for number, line in enumerate(lines, 1):
        key, *values = line.split() or ["#"]
        # `#` is a label too, so a comment begins only after the values.
        wanted = 1 + (key in pairs)
        if values[wanted:] and values[wanted].startswith(_COMMENT):
            del values[wanted:]
        if STRAY_BYTE.search("".join(values)) and not key.startswith(_COMMENT):
            raise ValueError(f"{path}, line {number}: this is not text in UTF-8.")
        if key in labels and len(values) == 1:
            labels[key].update(values)
        elif key in pairs and len(values) == 2:
            pairs[key].add(frozenset(values))
        elif key in _NUMBERS and values and values[0].isdecimal():
            found.labeled = int(values[0]) != 0 if key == "LABELED" else found.labeled
            found.cutoff = int(values[0]) if key == "CUTOFF_LEN" else found.cutoff
        elif key in _OF_DISCO_DOP and values == ["0"]:
            message = f"{path}: {key} on line {number} is not evalb's, but is off."
            warnings.warn(message, stacklevel=3)
        elif not key.startswith(_COMMENT):
            raise ValueError(
                f"{path}, line {number}: cannot read {line.strip()!r}. Expected one of "
                f"{', '.join(_NUMBERS)} with a number, {', '.join(labels)} with a "
                f"label, or {', '.join(pairs)} with two values."
            )
    return found
