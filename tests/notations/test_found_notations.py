"""Small files that imitate public ones, and short texts, with their right results."""

import json
from pathlib import Path

import pytest

from nltk_cky import CKYParser, GrammarError, ViterbiCKYParser, load_grammar
from tests.command import run
from tests.notations.reading import readings

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*stay as written")
FOLDER = Path(__file__).parent.parent / "data" / "notations"
CASES = [
    case
    for name in ("cases.json", "doubtful.json")
    for case in json.loads((FOLDER / name).read_text("utf-8"))
]
CAUSES = {
    "weights with features": "feature grammar with weights",
    "SRGS, which is not JFLAP": "SRGS",
    "probabilities that sum to 1.4 are no logarithms": "sum to 1.4",
    "a rule without a weight": "on each rule of A",
    "a misspelt symbol among bare words, which leaves VP unused": "slip for VP",
    "several grammars in one file": "second grammar",
    "prose between question marks": "prose",
    "Lark": "Lark",
}


@pytest.fixture
def path(case, tmp_path):
    if "file" in case:
        return FOLDER / case["file"]
    (path := tmp_path / case.get("name", "g")).write_text(case["text"], "utf-8")
    return path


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
    return pytest.mark.parametrize("case", found, ids=[case["form"] for case in found])


@cases("read")
def test_the_one_sensible_reading_is_taken(case, path):
    assert is_right(load_grammar(path), case)
    for status, sentences in enumerate([case["parses"], case["fails"]]):
        for sentence in sentences:
            assert run("parse", path, sentence).exit_code == status


@cases("either")
def test_a_doubtful_reading_is_right_or_names_the_option_that_is(case, path):
    assert any(is_right(reading, case) for reading in readings(path, load_grammar))


@cases("refuse")
def test_a_refusal_names_its_cause(case, path):
    with pytest.raises(GrammarError, match=rf"line \d.*{CAUSES[case['form']]}"):
        load_grammar(path)
