"""Real text: python -m tests.benchmarks.text [en_ewt-ud-dev.conllu]

The file is that of UniversalDependencies/UD_English-EWT, for sentence boundaries.
"""

import random
import re
import sys
import zipfile
from itertools import accumulate

import nltk

from nltk_cky import (
    CKYParser,
    FeatureCKYParser,
    ViterbiCKYParser,
    read_grammar,
    uniform_pcfg,
)
from nltk_cky.treebank import split_sentences
from tests.benchmarks.timing import duration, header, row, seconds, times
from tests.corpora import outside_file

MEGABYTE = 10**6
MONTHS = (
    "January February March April May June July August September October November "
    "December"
).split()
DATES = f"""
    Date -> Day Month Year | Month Day ',' Year | Day Month | Month Day | Month Year
    Month -> {" | ".join(map(repr, MONTHS))}
    Day -> /[0-9]{{1,2}}(st|nd|rd|th)?/
    Year -> /[0-9]{{4}}/
"""


def masc_text():
    with zipfile.ZipFile(outside_file("masc.zip", "MASC")) as masc:
        names = [name for name in sorted(masc.namelist()) if "/raw/" in name]
        return "\n\n".join(masc.read(name).decode(errors="replace") for name in names)


def with_dates(text, gap):
    """A date after every `gap` words."""
    generator, words = random.Random(0), text.split(" ")
    for place in range(0, len(words), gap):
        day, year = generator.randint(1, 28), generator.randint(1900, 2030)
        words[place] += f" on {day} {generator.choice(MONTHS)} {year}"
    return " ".join(words)[:MEGABYTE]


def finding():
    prose, grammar = masc_text()[:MEGABYTE], read_grammar(DATES)
    dated, dense = with_dates(prose, 20), with_dates(prose, 5)
    with_features = read_grammar(DATES.replace("Date ->", "Date[+EXACT] ->"))
    header("Grammar", "Matches", "`find`", "Times the tokeniser's")
    for name, text, parser in [
        ("Plain", prose, lambda: CKYParser(grammar)),
        ("Plain, `ignore_case`", prose, lambda: CKYParser(grammar, ignore_case=True)),
        ("Plain", dated, lambda: CKYParser(grammar)),
        ("Probabilistic", dated, lambda: ViterbiCKYParser(uniform_pcfg(grammar))),
        ("With features", dated, lambda: FeatureCKYParser(with_features)),
        ("Plain", dense, lambda: CKYParser(grammar)),
    ]:
        ours, theirs = in_turns(text, parser)
        count = sum(1 for _ in parser().find(text))
        row(name, f"{count:,}", duration(ours), times(ours / theirs))


def in_turns(text, parser):
    ours, theirs = [], []
    for _ in range(5):
        ours.append(seconds(lambda: list(parser().find(text))))
        theirs.append(seconds(lambda: nltk.NLTKWordTokenizer().tokenize(text)))
    return min(ours), min(theirs)


def growth():
    header("Rules", "Text", "20,000 words", "80,000 words")
    for rules, words in [
        ("S -> 'a' 'b'", "a b "),
        ("S -> 'a' S 'b' | 'a' 'b'", "a a "),
        ("S -> 'a' | A 'b'; A -> A 'a' | 'a'", "a a "),
        ("S -> A 'b'; A -> 'a' A | 'a'", "a a "),
    ]:
        parser = CKYParser(read_grammar(rules.replace("; ", "\n")))
        taken = [
            seconds(list, 3, lambda: parser.find(words * size))  # noqa: B023
            for size in (10_000, 40_000)
        ]
        row(f"`{rules}`".replace("|", r"\|"), f"`{words}…`", *map(duration, taken))


def boundaries(path):
    """Those inside paragraphs, whose sentences are joined by spaces."""
    with open(path, encoding="utf-8") as file:
        paragraphs = re.split(r"(?m)^# new(?:par|doc)\b", file.read())
    right = found = wanted = after_a_stop = 0
    for paragraph in paragraphs:
        sentences = re.findall(r"(?m)^# text = (.*)", paragraph)
        gold = set(accumulate(len(sentence) + 1 for sentence in sentences[:-1]))
        ours = {words[0].start for words in split_sentences(" ".join(sentences))[1:]}
        right, found = right + len(gold & ours), found + len(ours)
        wanted += len(gold)
        after_a_stop += sum(
            sentence.rstrip("\"'”’)]").endswith((".", "!", "?", "…"))
            for sentence in sentences[:-1]
        )
    header("Boundaries", "After a stop", "Precision", "Recall")
    shares = after_a_stop / wanted, right / found, right / wanted
    row(f"{wanted:,}", *(f"{100 * share:.1f}" for share in shares))


if __name__ == "__main__":
    finding()
    growth()
    for path in sys.argv[1:]:
        boundaries(path)
