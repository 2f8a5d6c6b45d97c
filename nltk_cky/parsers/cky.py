"""The drop-in replacement for `nltk.ChartParser`."""

from nltk.grammar import CFG

from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.native.limits import DEFAULT_MAX_MEMORY, Limits
from nltk_cky.parsers.grammar_parser import GrammarParser
from nltk_cky.parsers.words import Unknown


class CKYParser(GrammarParser):
    """Finds every tree of a sentence, for any `nltk.CFG` as it is.

    >>> from nltk_cky import CKYParser, example_grammar
    >>> parser = CKYParser(example_grammar("l1"))
    >>> print(parser.parse_one("book that flight".split()))
    (S (VP (Verb book) (NP (Det that) (Nominal (Noun flight)))))
    >>> parser.count("book the flight through Houston".split())
    3

    :param trace: Print the chart of each sentence.
    :param max_time: Seconds after which a step raises `TimeoutError`.
    :param max_memory: Bytes of chart past which a sentence raises `MemoryError`.
    :param unknown: What to do with a word outside the grammar: "raise", "any"
        (it may take any word class), the terminal that stands for it, such as "<unk>",
        or a function from the word to a terminal.
    :param fragments: Where there is no parse, `parse` yields the fewest constituents
        that cover the sentence, under a root labelled "FRAGMENTS". A word outside the
        grammar is a piece of its own.
    :param ignore_case: Match words and patterns by Unicode case folding. Leaves keep
        the spelling of the input.

    `strategy`, `use_agenda`, `chart_class` and `beam_size` steer NLTK's search, and
    are accepted and ignored.
    """

    def __init__(
        self,
        grammar: CFG,
        strategy: object = None,
        trace: int = 0,
        trace_chart_width: int = 50,
        use_agenda: bool = True,
        chart_class: type | None = None,
        max_time: float | None = None,
        *,
        beam_size: int = 0,
        max_memory: float | None = DEFAULT_MAX_MEMORY,
        unknown: Unknown = "raise",
        fragments: bool = False,
        ignore_case: bool = False,
    ) -> None:
        prepared = PreparedGrammar(grammar, ignore_case=ignore_case)
        limits = Limits(max_time, max_memory)
        super().__init__(prepared, limits, unknown, fragments, trace, trace_chart_width)
        self._accept(chart_class, beam_size)
