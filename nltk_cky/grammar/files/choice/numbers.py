"""Whether a file's numbers are weights, words, or the numbers of its rules."""

from collections import Counter

from nltk_cky.grammar.files import weights
from nltk_cky.grammar.files.arrows import require_probability
from nltk_cky.grammar.files.choice.evidence import Evidence
from nltk_cky.grammar.files.source import Token, drop
from nltk_cky.grammar.files.weights import Candidate, share_summing_to_one


def read_weights(file: Evidence) -> None:
    if _read_leads(file):
        return
    found = {}
    if file.unexplained() or any(statement.comment for statement in file.statements):
        found = weights.candidates(file.statements, file.defined)
    if bracketed := [token for token in file.tokens() if token.kind == "weight"]:
        others = [c for c in found.get("last", ()) if c.tokens[-1].text == "]"]
        weights.take(others, file.statements)
        file.draft.notation.append("weights in brackets")
        # Counts, percentages and logarithms are never the odd one out.
        large = [token for token in bracketed if float(token.text) > 1]
        if len(large) == 1 and not file.format and not large[0].text.isdigit():
            require_probability(large[0])
        return
    for place, candidates in found.items():
        if not candidates:
            continue
        if weights.is_numbering([c.style + c.text for c in candidates]) and (
            len(candidates) == len(file.statements) > 1 and candidates[0].style == "("
        ):
            weights.take(candidates, file.statements)
            drop(file.statements, lambda token: token.kind == "weight")
            return
        if _Numbers(file, candidates).are_weights(place):
            weights.take(candidates, file.statements)
            _note(file, f"weights {place}")
            return


def _note(file: Evidence, notation: str) -> None:
    file.draft.notation.append(notation)
    file.draft.prefer_root(file.defined)


def _read_leads(file: Evidence) -> bool:
    """Whether there are weights before the left sides."""
    led = [statement for statement in file.statements if statement.lead]
    leads = [statement.lead for statement in led]
    if not led or weights.is_numbering(leads):
        return False
    if leads in (["1"], ["1", "2"]):
        raise led[0].line.error(
            0,
            "this number may be a weight or the rule's number. Choose format "
            "'weights-first' if it is a weight, and else remove the numbers",
        )
    for statement in led:
        text = statement.lead.strip("()[]:")
        if text.endswith(".") or weights.as_number(text) is None:
            raise statement.line.error(0, "expected a weight, or numbers that rise")
        for token in statement.tokens:
            if token.kind in ("bar", "weight"):
                raise token.error("expected one alternative after a weight")
        statement.tokens.append(Token("weight", text, statement.line, 0, 0))
    _note(file, "weights first")
    return True


class _Numbers:
    """Those that stand in one place, such as last in their alternatives."""

    def __init__(self, file: Evidence, found: list[Candidate]) -> None:
        self.file, self.found = file, found
        self.values = [(c.lhs, weights.as_number(c.text) or 0.0) for c in found]
        self.total = sum(len(s.alternatives()) for s in file.statements)
        self.most, self.every = 2 * len(found) > self.total, len(found) == self.total
        self.whole = all(candidate.text.isdigit() for candidate in found)
        self.at_most_one = all(value <= 1 for _, value in self.values)
        self.summing = share_summing_to_one(self.values)
        self.beside = [
            candidate.neighbour for candidate in found if candidate.neighbour
        ]
        self.after_symbol = any(token.text in file.defined for token in self.beside)

    def are_weights(self, place: str) -> bool:
        """Not so in `Digit -> 0 | 1`, `N -> route 66` and `S -> 0 S 1 | 0 1`."""
        if self.file.format == "weights-last":
            return place == "last"
        if place == "in comments":
            return self.are_weights_in_comments()
        if not self.beside:
            return False
        if self.whole and not self.every and self.found[0].style == "{":
            return False  # `A{3}`
        if self.file.quoted:  # a number without quotes is no word
            is_repetition = self.found[0].style == "{" and self.summing < 0.5
            return (self.most or not self.whole) and not is_repetition
        return self.are_counts() if self.whole else self.are_probabilities()

    def are_weights_in_comments(self) -> bool:
        if not self.whole:
            return self.most and (self.summing > 0.5 or self.at_most_one)
        if not self.every or self.total < 3:
            return False
        if weights.is_numbering([candidate.text for candidate in self.found]):
            return False
        self.file.draft.doubt(
            self.found[0].line,
            "the numbers in the comments are read as counts. Choose format 'nltk' or "
            "'bare' if they are only comments.",
        )
        return True

    def are_probabilities(self) -> bool:
        sizes = Counter(c.lhs for c in self.found if c.neighbour)
        shared = [(lhs, value) for lhs, value in self.values if sizes[lhs] > 1]
        if (
            (self.most and (self.after_symbol or self.summing > 0.5))
            or (self.every and self.at_most_one)
            or share_summing_to_one(shared) > 0.5
        ):
            return True
        for candidate, (_, value) in zip(self.found, self.values, strict=True):
            if candidate.neighbour and 0 < value < 1:
                self.file.draft.doubt(
                    candidate.line,
                    f"{candidate.text} is read as a word, since most rules have no "
                    "such number. Choose format 'weights-last' if it is a weight.",
                )
                break
        return False

    def are_counts(self) -> bool:
        if not self.every or len({candidate.lhs for candidate in self.found}) < 2:
            return False
        styles = {candidate.style for candidate in self.found}
        if len(styles) == 1 and "" not in styles:
            return True
        if len(self.beside) < len(self.found) or not self.after_symbol:
            return False
        numbers = sum(token.text.isdigit() for token in self.file.unexplained())
        if self.at_most_one and (self.summing < 1 or numbers > len(self.found)):
            return False
        self.file.draft.doubt(
            self.found[0].line,
            "every alternative has a whole number, which is read as its weight. Choose "
            "format 'bare' if they are words.",
        )
        return True
