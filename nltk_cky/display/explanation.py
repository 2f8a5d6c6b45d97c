"""A failed parse, in words."""

from collections.abc import Iterator

from nltk_cky.diagnosis.explanation import Explanation
from nltk_cky.display import markup
from nltk_cky.display.markup import listing, phrase, visible, width
from nltk_cky.grammar.spelling import hidden_difference

_CONTEXT = 8  # words shown on each side of the place


def text(found: Explanation) -> str:
    if found.stuck_at is None:
        return "The sentence has a parse."
    return "\n".join(map(visible, _lines(found, found.stuck_at)))


def html(found: Explanation) -> str:
    return markup.preformatted(text(found))


def _lines(found: Explanation, stuck: int) -> Iterator[str]:
    tokens = found.tokens
    before = "No parse: " + "… " * (stuck > _CONTEXT)
    before += "".join(
        f"{visible(word)} " for word in tokens[max(stuck - _CONTEXT, 0) : stuck]
    )
    yield (
        before
        + " ".join(map(visible, tokens[stuck:][:_CONTEXT]))
        + " …" * (len(tokens) > stuck + _CONTEXT)
    ).rstrip()
    yield " " * width(before) + "^"
    for word, close in list(found.unknown_words.items())[:10]:
        advice = f" Did you mean {' or '.join(map(repr, close))}?" if close else ""
        advice += hidden_difference(word, close[0]) if close else ""
        yield f"The grammar lacks the word {word!r}.{advice}"
    if stuck == len(tokens):
        yield "The sentence ends too early."
    else:
        yield f"No sentence goes on with {tokens[stuck]!r} at token {stuck}."
    options = ["the end of the sentence"] * found.could_end
    if found.expected_words:
        names = sorted(map(str, found.expected_classes))
        classes = f" ({listing(names)})" if 0 < len(names) <= 10 else ""
        options.append(listing(list(map(repr, found.expected_words)), 6) + classes)
    yield (
        f"Expected {', or '.join(options)}."
        if options
        else "The grammar has no sentences."
    )
    if found.fragments:
        pieces = [
            f"[{symbol} {phrase(tokens[i:j], 6)}]" for symbol, i, j in found.fragments
        ]
        yield f"Largest fragments: {listing(pieces)}"
    if found.other_starts:
        yield f"It parses from another start symbol: {listing(found.other_starts)}."
    if found.repair is not None:
        edits = [
            f"replace {tokens[position]!r} at {position} with {word!r}"
            if kind == "replace"
            else f"{kind} {word!r} at {position}"
            for kind, position, word in found.repair.edits
        ]
        repaired = phrase(found.repair.tokens, 30)
        yield f"Smallest repair: {listing(edits)}, giving “{repaired}”."
    elif options:
        yield "No repair was sought: the input is too long."
