"""Tokens that another tokeniser has cut, such as spaCy's."""

from nltk_cky.text.tokens import as_in_the_treebank


def test_a_token_of_several_words_keeps_its_spaces():
    assert as_in_the_treebank("Joe’s Diner", before=" ") == "Joe's Diner"
