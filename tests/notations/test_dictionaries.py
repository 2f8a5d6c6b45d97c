"""Grammars as JSON or Python literals."""

# ruff: noqa: E501 (a case reads best on one line)

import pytest

from nltk_cky import GrammarError, read_grammar
from tests.notations.reading import nltks, offers, rules

pytestmark = pytest.mark.filterwarnings("error")

PLAIN, WEIGHTED = "S -> 'a' S | 'b'", "S -> 'a' S [0.4] | 'b' [0.6]"
OWLS = "S -> N V ; N -> 'owls' | 'mice' ; V -> 'hunt'"


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ('{"S": {"a S": 0.4, "b": 0.6}}', WEIGHTED),
        ('{"S": {"a S": 2, "b": 3}}', WEIGHTED),
        ('{"S": [["a S", 0.4], ["b", 0.6]]}', WEIGHTED),
        ('{"S": [[["a", "S"], 0.4], [["b"], 0.6]]}', WEIGHTED),
        ('[{"rhs": ["a", "S"], "lhs": "S", "p": 0.4}, {"rhs": ["b"], "lhs": "S", "p": 0.6}]', WEIGHTED),
        ('{"S": "aS|b"}', PLAIN),
        ('{"S": ["aS"], "S": ["b"]}', PLAIN),
        ('["S -> a S", "S -> b"]', PLAIN),
        ('{"S": [["a", "S"], "b"]}', PLAIN),
        ('{"S": [["a", "S"], ["epsilon"]]}', "S -> 'a' S | "),
        (r'{"S": [["a\/b", "\ud83e\udd89"]]}', "S -> 'a/b' '🦉'"),
        ('{"terminals": ["id", "+"], "rules": {"E": ["id+E", "id"]}}', "E -> 'id' '+' E | 'id'"),
        ('{"rules": {"S": [["N", "V"]]}, "lexicon": {"N": ["owls", "mice"], "V": ["hunt"]}}', OWLS),
        ('[{"lhs": "S", "rhs": ["N V"]}, {"lhs": "N", "rhs": ["owls", "mice"]}, {"lhs": "V", "rhs": ["hunt"]}]', OWLS),
        ('{"S": [["N", "N"], "N"], "N": [["owls"], ["N/A"], ["Nancy"]]}', "S -> N N | N ; N -> 'owls' | 'N/A' | 'Nancy'"),
    ],
)  # fmt: skip
def test_shapes(text, meant):
    assert rules(read_grammar(text)) == rules(nltks(meant))


def test_an_entry_names_the_start():
    text = '{"start": "B", "rules": {"A": ["a"], "B": ["A B", "b"]}}'
    assert str(read_grammar(text).start()) == "B"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"S": ["aS", "b"]}\n{"S": ["c"]}', "line 2.*one dictionary alone"),
        ('{"rules": {"S": ["aS", "b"]}, "first": {"S": ["a", "b"]}}', "column 32.*second table"),
        ('{"S": [], "A": ["a A"]}', "at least one alternative"),
        ('{"S": [["a", "S"], open("b")]}', "Nothing in this file is run"),
        ('{"start": "X", "rules": {"S": ["a S", "b"]}}', "agrees with the rules"),
        ('[("S", "N", "V"), ("N", "owls")]', "a left side and a right side"),
        ('[{"id": 1, "lhs": "S", "rhs": "aS"}, {"id": 2, "lhs": "S", "rhs": "b"}]', "under a key like"),
        ("{'S': [open('made', 'w')]}", "column 8: .*Nothing in this file is run"),
        ('{"S": ["a"],\n "A": ["b" ', "line 2.*expected JSON or a Python literal"),
        ('{"name": "owl", "version": "two"}', "expected a grammar"),
        ('{"origin": ["#bird# hunts"], "bird": ["owl"]}', "Tracery"),
    ],
)  # fmt: skip
def test_refusals(text, message):
    with pytest.raises(GrammarError, match=message):
        read_grammar(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"S": ["N", "V"], "N": [["the", "owls"]], "V": ["hunt"]}', "a sequence"),
        ('{"S": [["aSb"], ["c"]]}', "holds the symbol S"),
        ('{"name": "test", "S": ["a S", "b"]}', "may be no symbol"),
        ('{"rules": {"S": [["N", "N"]]}, "words": {"owls": ["N"]}}', "no symbol"),
        ('{"<s>": ["<a>+"], "<a>": ["x", "y"]}', "may have an operator"),
    ],
)
def test_the_error_offers_to_take_it_as_written(text, message):
    with pytest.raises(GrammarError, match=message) as caught:
        read_grammar(text)
    assert read_grammar(text, **offers(caught.value)[0]).productions()
