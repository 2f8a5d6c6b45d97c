"""Surprisal as tab-separated values, with a row for each word."""

import csv
import io
import re

from nltk_cky.display.markup import visible
from nltk_cky.results.surprisal import Surprisal

# What a spreadsheet would compute, or looks like that once it has its apostrophe.
_FORMULA = re.compile(r"[' ]*[-+=@].")


def header(names_files: bool) -> str:
    return "sentence\tposition\tword\tsurprisal" + "\tfile" * names_files + "\n"


def rows(scores: Surprisal, sentence: int, file: str | None) -> str:
    text, last = io.StringIO(), [] if file is None else [_as_text(file)]
    writer = csv.writer(text, csv.excel_tab, lineterminator="\n")
    for position, bits in enumerate(scores, 1):
        writer.writerow(
            [sentence, position, _as_text(bits.word), bits.surprisal, *last]
        )
    return text.getvalue()


def _as_text(word: object) -> str:
    cell = visible(word)
    return f"'{cell}" if _FORMULA.match(cell) else cell
