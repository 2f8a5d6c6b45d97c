"""What stands around bracketed trees in a file: markup, sentences, other formats."""

import re

_ODD_SPACE = re.compile(r"[^\S \t]|[\u200b\ufeff]")
_LEAF_OR_ODD_SPACE = re.compile(rf"(\([^\s()]+ [^ \t()]+\))|{_ODD_SPACE.pattern}")
_COMMENT = re.compile(r"\s*(#|;;|//|%%|\*x\*)")
# A number, or a sentence that begins with a hashtag, which its tree then has too.
_NO_COMMENT = re.compile(r"\s*#(\d+[.:]? *(?=[(\[][A-Z(])|\w[^\t]*(?=\t.*[(\[].*#))")
_LANDMARK = re.compile(r"</?[\w!?][^<>\t]*>|\t|[(\[]")
# From an opening bracket to the next bracket of its kind.
_GROUPS = {
    "(": re.compile(r"\(\s*(?P<label>[^\s()]*)(?P<words>[^()]*)(?P<end>[()]?)"),
    "[": re.compile(r"\[\s*(?P<label>[^\s\[\]]*)(?P<words>[^\[\]]*)(?P<end>[\[\]]?)"),
}
CATEGORY = re.compile(r"[A-Z][A-Z\d]*(?![^\W\d])")
_NUMBER = r"[-*•>?]{1,3}|\S{0,60}\d\S{0,60}|[(\[]?\w{1,4}[.)\]]"
_NUMBERING = re.compile(rf"\s*(\w{{1,20}} (?=\d+:))?((?:{_NUMBER})( +|$)){{0,2}}")
_BLANK = re.compile(r"\s*")
_ENDS_FIELD = re.compile(r" *($|[\t()\[\]<#])")
_THROUGH_NLTK = (
    "Read it with nltk.corpus.reader.{}, print its parsed_sents() to a file, and "
    "train on that with --skip-bad."
)
_CONVERT = (
    "Its trees may be discontinuous, and NLTK has no corpus reader for it. Convert it "
    "to brackets first, with disco-dop's treetransforms or with treetools."
)
_AS_BRACKETS = "Write its trees as in (S (NP owls) (VP hunt))."
_OTHER_FORMATS = [
    (r"#BOS \S|#FORMAT \d", "the Negra export format", _CONVERT),
    (r"<(graph root|terminals>)", "TIGER-XML", _CONVERT),
    (r"<alpino", "Alpino's XML", _THROUGH_NLTK.format("AlpinoCorpusReader")),
    (
        r"#\d+:\S+ \w+\(",
        "the Sinica Treebank's format",
        _THROUGH_NLTK.format("SinicaTreebankCorpusReader"),
    ),
    (
        r"(\S+\s+){2,6}\([A-Z(]+\*(\s|\)|$)",
        "CoNLL columns",
        _THROUGH_NLTK.format("ConllCorpusReader"),
    ),
    (r"1\t([^\t]+\t){5}\d+\t", "CoNLL dependencies", "They are not phrase structure."),
    (r"([^\t]*\t)?（\w* ?（", "written with full-width parentheses", "Use ( and )."),
    (r"""(.*?[ \w])?[(\[]['"][^\s'"]+['"], *[\[(]""", "JSON or Python", _AS_BRACKETS),
    (r"(\\Tree *)?\[\.[A-Z{]", "LaTeX for qtree", _AS_BRACKETS),
    (r"\(<[TL] ", "CCGbank's format", "Its derivations are not phrase structure."),
]
_OTHER_FORMAT = re.compile(
    "|".join(f"(?P<f{k}>{sign})" for k, (sign, _, _) in enumerate(_OTHER_FORMATS))
)


def plain_spaces(line: str) -> str:
    """A no-break space is a space, except within a word."""
    if line.isascii() and "\f" not in line and "\v" not in line:
        return line
    return _LEAF_OR_ODD_SPACE.sub(lambda match: match[1] or " ", line)


class DoubtError(Exception):
    """The brackets here may be a tree, or part of one, and cannot be read."""


class Surroundings:
    """Finds the start of a tree in the text that is not inside one."""

    def __init__(self, name: str) -> None:
        self.name, self.is_corenlp = name, False

    def tree_start(self, line: str, number: int) -> int | None:
        """Or the place of a closing bracket that begins the line."""
        text = line.lstrip()
        indent = len(line) - len(text)
        if other := _OTHER_FORMAT.match(text[:200]):
            _, kind, advice = _OTHER_FORMATS[int((other.lastgroup or "")[1:])]
            raise ValueError(
                f"{self.name}, line {number}: this is {kind}, which is not read. "
                + advice
            )
        self.is_corenlp |= bool(re.match(r"Sentence #\d+ \(\d+ tokens", text))
        if self.is_corenlp:  # whose sentences and words have brackets of their own
            return indent if re.match(r"\(ROOT|\([A-Z]+\d?( \(|$)", text) else None
        if before := _NO_COMMENT.match(line):
            return first_tree(line, before.end())
        return None if _COMMENT.match(line) else first_tree(line, indent)


def first_tree(line: str, field: int) -> int | None:
    """From the start of a field on. Tabs and markup part the fields.

    A tree that has its field to itself, but for a number, comes before brackets that
    may belong to a sentence.
    """
    if line.startswith(")", field):
        return field
    possible, doubtful = None, None
    for landmark in _LANDMARK.finditer(line, field):
        start = landmark.start()
        if landmark[0] not in _GROUPS:
            field = landmark.end()
            continue
        group = _GROUPS[landmark[0]].match(line, start)
        assert group is not None
        label, words, end = group.groups()
        is_tree: object
        is_category, is_flat = CATEGORY.match(label), end in (")", "]")
        is_last = _ENDS_FIELD.match(line, group.end())
        if start - field < 200 and _NUMBERING.fullmatch(line, field, start):
            if not is_flat or (words and is_category and is_last):
                return start
            if words:
                is_tree = is_category or (is_last and "=" not in label)
            else:  # a parser's failure, unless it is a number or a heading
                is_tree = (is_category or not label) and _BLANK.fullmatch(
                    line, group.end()
                )
        else:
            is_introduced = line[max(start - 2, 0) : start] in (": ", "= ")
            has_subtree = not is_flat and (end or not words.strip())
            is_tree = has_subtree and (
                is_category or is_introduced or (end and not label)
            )
            if (words.strip() and is_last and is_category) or (
                end and not is_flat and line.endswith(("))", "]]"))
            ):
                doubtful = doubtful or group[0]
        if is_tree and possible is None:
            possible = start
    if possible is None and doubtful:
        raise DoubtError(
            f"{doubtful[:40]!r} may be a tree or a part of a sentence. Give a tree a "
            "line or a column of its own, and begin any other line with #."
        )
    return possible
