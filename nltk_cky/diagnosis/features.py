"""Why a sentence has no parse in a feature grammar."""

from collections.abc import Collection, Hashable
from difflib import SequenceMatcher
from functools import partial

from nltk.featstruct import TYPE

from nltk_cky.diagnosis import explanation
from nltk_cky.diagnosis.clashes import fewest_clashes
from nltk_cky.diagnosis.explanation import Explanation, add_fragments, explain
from nltk_cky.diagnosis.repair import Edit, Repair
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.fill import best_chart
from nltk_cky.engine.sentence import Seeds, Sentence
from nltk_cky.features.prepared import PreparedFeatureGrammar
from nltk_cky.forest.packed import items_in_parses
from nltk_cky.grammar.pattern_samples import token_for
from nltk_cky.grammar.patterns import is_pattern, matches
from nltk_cky.native.limits import Limits

_MOST_PLACES = 12  # at which other words are tried


def explain_features(
    prepared: PreparedFeatureGrammar, sentence: Sentence, limits: Limits
) -> Explanation:
    """What fails even without features comes first."""
    tokens, mender = sentence.tokens, _Mender(prepared, sentence, limits)
    if prepared.chart(sentence, limits).has_parse():
        return Explanation(tokens, parsed=True, has_features=True)
    found = explain(prepared.skeleton, mender.without_features(sentence), limits)
    if found.parsed:
        clashes = fewest_clashes(prepared, sentence, limits)
        found = Explanation(tokens, parsed=False, clashes=clashes)
        if clashes:
            found.stuck_at = clashes[0].second.start
            sides = clashes[0].second, clashes[0].first
            places = (n for side in sides for n in range(side.start, side.end))
            found.repair = mender.one_word(dict.fromkeys(places))
    else:
        found.repair = found.repair and mender.agreeing(found.repair)
    if found.unknown_words:
        anything = dict.fromkeys(prepared.rules.word_classes, 1.0)
        guessed = sentence._replace(seeds=[own or anything for own in sentence.seeds])
        plain = mender.without_features(guessed)
        if best_chart(prepared.skeleton, plain, limits).has_parse():
            found.clashes = fewest_clashes(prepared, guessed, limits)
    if len(tokens) <= explanation.LONGEST_FOR_A_CHART:
        add_fragments(found, prepared.chart(sentence, limits, whole=True))
    found.has_features = True
    return found


class _Mender:
    """Tries all words of a class at once, as one ambiguous token."""

    def __init__(
        self, prepared: PreparedFeatureGrammar, sentence: Sentence, limits: Limits
    ) -> None:
        self.prepared = prepared
        self.sentence, self.limits = sentence, limits
        self.rules, self.lexicon = prepared.rules, prepared.rules.lexicon
        self.words = {min(seeds): word for word, seeds in self.lexicon.items()}

    def without_features(self, sentence: Sentence) -> Sentence:
        """In the states of the grammar's skeleton."""
        plain = self.prepared.skeleton.binary

        def states(kind: int, token: Hashable) -> Seeds:
            if kind in self.words:
                terminal = self.words[kind]
                is_own = matches(terminal, self.rules.case.spelling(token))
                word = token if is_own else token_for(terminal)
                return plain.lexicon[word]
            name = str(self.rules.by_first[kind][0].lhs.get(TYPE))
            return {plain.state_of_label[name]: 1.0}

        seeds = [
            {state: 1.0 for kind in kinds for state in states(kind, token)}
            for token, kinds in zip(sentence.tokens, sentence.seeds, strict=True)
        ]
        return sentence._replace(seeds=seeds)

    def one_word(self, places: Collection[int]) -> Repair | None:
        tokens, seeds, _ = self.sentence
        options = [
            (_likeness(word, tokens[place]), place, word)
            for place in list(places)[:_MOST_PLACES]
            for word in self.fitting(self.opened(seeds, [place]), place)
        ]
        if not options:
            return None
        _, place, word = max(options, key=lambda option: option[0])
        changed = *tokens[:place], word, *tokens[place + 1 :]
        return Repair([Edit("replace", place, word)], changed)

    def agreeing(self, repair: Repair) -> Repair | None:
        """A repair that ignored features, with new words that have the right ones."""
        seeds, shift = list(self.sentence.seeds), 0
        places: dict[int, int] = {}  # of the new words, with the number of the edit
        for number, (kind, position, word) in enumerate(repair.edits):
            place = position + shift
            new = [] if kind == "delete" else [self.lexicon[word]]
            seeds[place : place + (kind != "insert")] = new
            places |= {place: number} if new else {}
            shift += len(new) - (kind != "insert")
        seeds, tokens = self.opened(seeds, places), list(repair.tokens)
        if not self.chart(seeds).has_parse():
            return None
        edits = list(repair.edits)
        for place, number in places.items():
            likeness = partial(_likeness, tokens[place])
            word = max(self.fitting(seeds, place), key=likeness)
            tokens[place], seeds[place] = word, self.lexicon[word]
            edits[number] = edits[number]._replace(word=word)
        return Repair(edits, tuple(tokens))

    def opened(self, seeds: list[Seeds], places: Collection[int]) -> list[Seeds]:
        """With any word of the same classes at these places."""
        seeds, rules = list(seeds), self.rules.word_rules
        for place in places:
            classes = {rule.kind for rule in rules if rule.kinds[0] in seeds[place]}
            others = {rule.kinds[0]: 1.0 for rule in rules if rule.kind in classes}
            seeds[place] = seeds[place] | others
        return seeds

    def chart(self, seeds: list[Seeds]) -> CKYChart:
        sentence = Sentence((None,) * len(seeds), seeds)
        return self.prepared.chart(sentence, self.limits)

    def fitting(self, seeds: list[Seeds], place: int) -> list[Hashable]:
        """The words that some parse has at this place."""
        chart = self.chart(seeds)
        used = set(items_in_parses(chart))
        states = chart.tables.grammar.word_states  # type: ignore[attr-defined]
        tokens = [
            token_for(self.words[kind])
            for kind in seeds[place]
            if kind in self.words and (states.get(kind), place, place + 1) in used
        ]
        return [token for token in tokens if not is_pattern(token)] or tokens


def _likeness(word: Hashable, other: Hashable) -> float:
    return SequenceMatcher(None, str(word), str(other)).ratio()
