"""Each set of vector instructions, and each width of row, against plain Python."""

import ast
import math
import os
import random
import subprocess
import sys

import pytest
from nltk import PCFG

from nltk_cky import COMPILED, CKYParser, EarleyParser, ViterbiCKYParser, read_grammar
from nltk_cky.engine.cky import joins

GRAMMAR = PCFG.fromstring("""
    S -> S A [0.3] | A B A [0.2] | B [0.2] | 'a' [0.3]
    A -> B S [0.3] | 'a' S 'b' [0.2] | 'b' [0.5]
    B -> S [0.1] | 'a' [0.6] | 'b' [0.3]
""")


def figures():
    """The lengths pass each number of blocks, and the 64 bits of a mask."""
    parser, draw = ViterbiCKYParser(GRAMMAR), random.Random(0)
    counter = CKYParser(read_grammar("S -> S S | S 'a' S | 'a' | 'b'"))
    found = []
    for length in 3, 9, 38, 70:
        words = ["a", *draw.choices("ab", k=length - 1)]
        forest = parser.forest(words)
        found += [forest.best().logprob(), forest.logprob()]
        found += [counter.count(words[:24]), forest.marginals()["A", 1, length]]
    return found


@pytest.fixture(scope="module")
def interpreted():
    program = "from tests.native.test_vectors import figures; print(figures())"
    environment = os.environ | {"NLTK_CKY_TEST_INTERPRETED": "1"}
    command = [sys.executable, "-W", "ignore", "-c", program]
    return ast.literal_eval(
        subprocess.check_output(command, env=environment, text=True)
    )


@pytest.mark.skipif(not COMPILED, reason="needs the compiled core")
@pytest.mark.parametrize("variant", range(joins.VARIANT + 1))
def test_a_variant_agrees_with_the_interpreted_code(
    each_fill, interpreted, variant, monkeypatch
):
    monkeypatch.setattr(joins, "VARIANT", variant)
    assert figures() == pytest.approx(interpreted, rel=1e-12)


@pytest.mark.parametrize("length", [63, 64, 65, 131])
def test_long_sentences_against_earley(each_fill, length):
    grammar = read_grammar(
        "S -> A S | A | S 'b' S\nA -> 'a' | 'a' A 'c' | 'a' 'a' 'a' 'c'"
    )
    words = random.Random(length).choices(["a", "aac", "aba", "aaac"], k=length)
    words = "".join(words)[: length - 1].rstrip("c").ljust(length, "a")
    expected = EarleyParser(grammar).count(words)
    assert CKYParser(grammar).count(words) == expected > 0


@pytest.mark.skipif(not COMPILED, reason="needs the compiled core")
def test_a_count_that_overflows_within_one_row():
    grammar = read_grammar("S -> 'x' | S ',' A\nA -> A A | 'a'")
    trees = math.comb(2 * 189, 189) // 190
    assert CKYParser(grammar).count("x" + ("," + "a" * 190) * 4) == trees**4
