"""Short sentences of kinds that texts lack, put together from the phrases of others.

A latent grammar knows a word only by the tags that it has had. But a verb seen after
“to” can also give an order, or follow a plural subject. The sentences need make no
sense, since the grammar learns nothing of which words go together.
"""

import random
from collections import Counter

from nltk.tree import Tree

from english.nodes import labels_of, words_of

_LONGEST_PREDICATE = 7  # words
_MOST_FOR_A_VERB = 4  # predicates, so that rare verbs get their turn
_LEAST_AS_A_VERB = 2  # occurrences, since one may be a mistake
_QUESTIONS = 600


def recombined(trees: list[Tree]) -> list[Tree]:
    chance = random.Random(0)
    plurals, predicates = _phrases_in(trees)
    chosen = [
        predicate
        for of_verb in predicates.values()
        for predicate in chance.sample(of_verb, min(len(of_verb), _MOST_FOR_A_VERB))
    ]
    lenders = [each for each in chosen if labels_of(each) == ["VB", "NP"]]
    for noun in _nouns_that_are_verbs(trees):
        if noun not in predicates:
            _, borrowed = chance.choice(lenders)
            chosen.append(Tree("VP", [Tree("VB", [noun]), borrowed]))
    sentences = [_order(predicate) for predicate in chosen]
    for predicate in chosen:
        sentences.append(_statement(chance.choice(plurals), predicate))
    for predicate in chance.sample(chosen, min(len(chosen), _QUESTIONS)):
        sentences.append(_question(chance.choice(plurals), predicate))
    return [_capitalised(Tree("TOP", [sentence])) for sentence in sentences]


def _phrases_in(trees: list[Tree]) -> tuple[list[str], dict[str, list[Tree]]]:
    """The plural nouns, and by verb the short VPs that have it in its base form."""
    plurals: dict[str, None] = {}
    predicates: dict[str, list[Tree]] = {}
    for tree in trees:
        for node in tree.subtrees():
            if node.label() == "NNS" and node[0].isalpha() and node[0].islower():
                plurals[node[0]] = None
            elif node.label() == "VP" and _is_simple_predicate(node):
                predicates.setdefault(node[0, 0].lower(), []).append(node)
    return list(plurals), predicates


def _nouns_that_are_verbs(trees: list[Tree]) -> list[str]:
    """A regular past counts too, as “glued” does for “glue”."""
    seen = Counter((word.lower(), tag) for tree in trees for word, tag in tree.pos())

    def as_verb(word: str) -> int:
        uses = seen[word, "VB"] + seen[word, "VBP"]
        if not seen[f"{word}e", "VB"]:  # “cared” is no form of “car”
            past = f"{word.removesuffix('e')}ed"
            uses += seen[past, "VBD"] + seen[past, "VBN"]
        return uses

    nouns = [word for word, tag in seen if tag == "NN" and _may_be_a_verb(word)]
    return [noun for noun in nouns if as_verb(noun) >= _LEAST_AS_A_VERB]


def _may_be_a_verb(noun: str) -> bool:
    """Stray letters and auxiliaries have both tags now and then."""
    return noun.isalpha() and len(noun) > 2 and noun not in ("are", "will")


def _is_simple_predicate(phrase: Tree) -> bool:
    verb, *complements = labels_of(phrase)
    words = phrase.leaves()
    return (
        verb == "VB"
        and words[0].lower() != "be"  # the one verb whose plural is another word
        and set(complements) <= {"NP", "PP", "PRT", "ADVP"}
        and len(words) <= _LONGEST_PREDICATE
        and all(map(str.isalpha, words))
    )


def _with_verb_tag(predicate: Tree, tag: str) -> Tree:
    copy = predicate.copy(deep=True)
    copy[0] = Tree(tag, [predicate[0, 0].lower()])
    return copy


def _order(predicate: Tree) -> Tree:
    return Tree("S", [_with_verb_tag(predicate, "VB"), Tree(".", ["."])])


def _statement(plural: str, predicate: Tree) -> Tree:
    subject = Tree("NP", [Tree("NNS", [plural])])
    return Tree("S", [subject, _with_verb_tag(predicate, "VBP"), Tree(".", ["."])])


def _question(plural: str, predicate: Tree) -> Tree:
    how_many = Tree("WHADJP", [Tree("WRB", ["how"]), Tree("JJ", ["many"])])
    subject = Tree("WHNP", [how_many, Tree("NNS", [plural])])
    clause = Tree("SQ", [_with_verb_tag(predicate, "VBP")])
    return Tree("SBARQ", [subject, clause, Tree(".", ["?"])])


def _capitalised(tree: Tree) -> Tree:
    first = words_of(tree)[0]
    first[0] = first[0].capitalize()
    return tree
