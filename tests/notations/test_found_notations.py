"""Small files that imitate public ones, each with the right results in cases.json."""

import json
import re
import warnings
from pathlib import Path

import pytest

from nltk_cky import CKYParser, GrammarError, ViterbiCKYParser, load_grammar
from tests.command import run

FOLDER = Path(__file__).parent.parent / "data" / "notations"
CASES = json.loads((FOLDER / "cases.json").read_text("utf-8"))
NAMES = {"weighted-features.gr": "feature grammar with weights", "speech.grxml": "SRGS"}


def loaded(name, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        grammar = load_grammar(FOLDER / name, **options)
    return grammar, [str(warning.message) for warning in caught]


def is_right(grammar, case):
    parser = CKYParser(grammar)
    sentences = [parser.tokenize(text) for text in case["parses"] + case["fails"]]
    expected = [True] * len(case["parses"]) + [False] * len(case["fails"])
    if list(map(parser.recognize, sentences)) != expected:
        return False
    if "probability" not in case:
        return True
    best = ViterbiCKYParser(grammar).parse_one(sentences[0])
    return best.prob() == pytest.approx(case["probability"])


def cases(allow):
    found = [case for case in CASES if case["allow"] == allow]
    return pytest.mark.parametrize("case", found, ids=[case["file"] for case in found])


@cases("read")
@pytest.mark.filterwarnings("ignore:.*stay as written")
def test_the_one_sensible_reading_is_taken(case):
    grammar, warned = loaded(case["file"])
    assert is_right(grammar, case)
    assert bool(warned) == ("probability" in case)
    for status, sentences in enumerate([case["parses"], case["fails"]]):
        for sentence in sentences:
            assert run("parse", FOLDER / case["file"], sentence).exit_code == status


@cases("warn")
def test_a_doubtful_reading_is_right_or_names_the_option_that_is(case):
    grammar, warned = loaded(case["file"])
    assert all(re.match(r".*, line \d+: ", message) for message in warned)
    options = re.findall(r"(format|weights)[ =]'(.*?)'", " ".join(warned))
    others = [loaded(case["file"], **dict([option]))[0] for option in options]
    assert any(is_right(reading, case) for reading in [grammar, *others])


@cases("refuse")
def test_a_format_that_is_not_read_is_named(case):
    with pytest.raises(GrammarError, match=NAMES[case["file"]]):
        load_grammar(FOLDER / case["file"])
