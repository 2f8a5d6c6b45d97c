"""Which reader a file needs, by the look of its lines; or that it has none."""

import re
from itertools import pairwise

from nltk_cky.notations import dictionary, printed, tabular, weights
from nltk_cky.notations.features import has_features
from nltk_cky.notations.lines import ARROW, QUOTED, content_of
from nltk_cky.notations.rules import notation
from nltk_cky.notations.rules.statements import head_of
from nltk_cky.notations.source import GrammarError, Line

SEVERAL_GRAMMARS = "a second grammar begins here. Give each a file of its own"
_SAMPLE = 300  # lines that show what a file is
_QUOTED_WORD = re.compile(rf"(?!''|\"\")(?:{QUOTED})|\"{{4}}|[‘“]|`\w+`")
_DCG_RULE = re.compile(r"[a-z]\w*(\(.{0,200}\))?\s*-->")
_TITLE = re.compile(r"[-=*\[ ]*([^\W\d_]{4,}) ?#?([12])[-=*\]:.) ]*")  # CASE 1:
# The formats that are refused. Each is known by a line that only it has:
_SIGNS = {
    r".{0,200}<structure>": "XML, as JFLAP saves it",
    r".{0,200}<grammar\s|#ABNF ": "a speech grammar (SRGS)",
    r"#JSGF|public <\S+> ?=": "a JSGF grammar",
    r"(lexer |parser )?grammar \w+ ?;": "an ANTLR grammar",
    r"%%$|%\{|%(token|left|right|union|type)\b": "a yacc or Bison grammar",
    r"%(import|ignore|declare) |[?!]\w+(\.\d+)?\s*:|\w+\s*:.*\s-> [a-z_]+$": "Lark",
    r"@\{%|@builtin |@lexer ": "a nearley grammar",
    r"module\.exports = grammar\(": "a tree-sitter grammar",
    r"\[\S+\]( \|\|\| [^|]+){3}": "a synchronous grammar, as cdec and Joshua have",
    r"\[\S+\] \|\|\| ": "a table with ||| between its columns",
    r'[{"].{0,200}#[^\W\d]\w+(\.\w+)*#': "a Tracery grammar",
    r"\w+\s*(<-|←) |\w+ = [_@$!]?\{.{0,200} ~ ": "a parsing expression grammar (PEG)",
    r"[\w -]{1,80}=(.{0,200}[,|(\[{])? *\d+ ?\*.{1,200};$": "ISO's repetition, `4 * A`",
    r"[\w-]+ +=(/ |.{0,200}(%[xd][0-9A-Fa-f]{2}|\s\d*\*\d*[A-Za-z(]))": "ABNF",
}
_SIGN = re.compile("|".join(_SIGNS))
# Or by the shape of all its lines:
_ROWS = {
    r"\S+( \S+)? \S+\(\[\S{0,200}\]\S{0,200} -->.*": "a PLCFRS grammar",
    r"([^\t]+\t){2,3}0[01,]*\t[\d./xp+e-]+": "a PLCFRS grammar, as disco-dop saves it",
    r"\S+_\d+ -> \S+_\d+( \S+_\d+)? \d\.\d+(E-?\d+)?": "a Berkeley grammar",
    r"[A-Z]+ (?![-→=:])\S+ \[\d\.\d+(E-?\d+)?(, [\d.E-]+)*\]": "a Berkeley lexicon",
    r"(\S+ )?\S{1,80}->\[.+\] : [\d.eE+-]+": "an EarleyX grammar",
}


def refuse_foreign(lines: list[Line]) -> None:
    sample, rules = lines[:_SAMPLE], content_of(lines[:_SAMPLE])
    for line in sample:
        if _SIGN.match(line.text) and not head_of(line):
            name = next(_SIGNS[sign] for sign in _SIGNS if re.match(sign, line.text))
            raise _refusal(line, name)
    for line in rules[:1]:
        if line.file.removesuffix(".gz").endswith(".lark") or line.text[:5] == "<?xml":
            raise _refusal(line, "XML" if line.text[0] == "<" else "Lark")
        for shape, name in _ROWS.items():
            if all(re.fullmatch(shape, row.text) for row in rules[:50]):
                raise _refusal(line, name)
    titles = {m.groups(): n for n in rules if (m := _TITLE.fullmatch(n.text))}
    for (word, number), line in titles.items():
        if number == "2" and (word, "1") in titles:
            raise line.error(0, SEVERAL_GRAMMARS)


def _refusal(line: Line, name: str) -> GrammarError:
    message = f"this looks like {name}, which nltk_cky does not read"
    return line.error(0, message, "Write its rules as `A -> B 'word' | C`.")


def format_of(lines: list[Line], has_lexicon: bool, has_settings: bool) -> str | None:
    """One whose lines give it away; or None, for rules in some notation."""
    texts = [line.text for line in lines]
    if dictionary.is_dictionary(lines):
        return "dictionary"
    if has_settings:
        return None
    if has_weights_first(lines):
        if has_features(lines):
            raise _refusal(lines[0], "a feature grammar with weights")
        if texts[0].split()[1] in tabular.COUNT_KINDS:
            return "counts"
        if has_lexicon or not weights.is_numbering([t.split()[0] for t in texts]):
            return "bitpar" if has_lexicon else "weights-first"
    if _is_prolog(texts):
        return "dcg"
    if has_features(lines):
        return "features"
    if printed.HEADER.fullmatch(texts[0]) or printed.LIST.match(texts[0]):
        return "printed"
    # One weight on each line, and none negative. The reader of rules takes the others.
    has_semicolon = re.fullmatch(r"[^#]*;\s*[\d.][\d.eE+/-]*(\s+#.*)?", texts[0])
    has_semicolon = has_semicolon and any(map(ARROW.search, texts[:3]))
    if has_semicolon and not any(re.search(r"\d\s?\||;\s?-", text) for text in texts):
        return "semicolon"
    rows = [text.split() for text in texts[:_SAMPLE]]
    if not all(row[1:] and weights.as_number(row[-1]) is not None for row in rows):
        return None
    are_words = all(row[-1].isdigit() for row in rows) and min(map(len, rows)) == 2
    return None if are_words or has_arrows(lines) else "weights-last"


def has_weights_first(lines: list[Line]) -> bool:
    fields = lines[0].text.split() if lines else []
    if [weights.as_number(field) is None for field in fields[:2]] != [False, True]:
        return False  # there is no number, or there are some counts
    has_other_arrow = fields[2:3] in (["-->"], ["=>"], ["⟶"])
    return not ARROW.match(fields[1]) and (has_other_arrow or not head_of(lines[0]))


def _is_prolog(texts: list[str]) -> bool:
    clauses = [text for text in texts if "-->" in text and _DCG_RULE.match(text)]
    if not clauses or not any(re.search(r"\.\s*(%.*)?$", t[-200:]) for t in texts):
        return False
    has_words = any(re.search(r'(-->|[,;])\s*[\["]', text) for text in texts)
    return has_words or all("," in text for text in clauses)


def has_arrows(lines: list[Line]) -> bool:
    sample = lines[:_SAMPLE]
    if all(head_of(line, "colon") for line in sample):
        return True
    return any(head_of(line) or line.text.split()[1:2] == ["="] for line in sample)


def likely_notations(lines: list[Line]) -> list[notation.Notation]:
    """Where to begin the search for the notation of some rules, likeliest first."""
    has_quotes = any(_QUOTED_WORD.search(line.text) for line in lines)
    starts = [notation.WITH_QUOTES, notation.BARE] if has_quotes else [notation.BARE]
    if any(re.match(r"root\s*::=", line.text) for line in lines):
        starts.insert(0, notation.GBNF)
    arrows = _likely_arrows(lines[:_SAMPLE])
    return [start.changed({"arrow": arrow}) for arrow in arrows for start in starts]


def _likely_arrows(lines: list[Line]) -> list[str]:
    others = [line for line in lines if not (head_of(line) or ARROW.match(line.text))]
    counts = {"usual": len(lines) - len(others)}
    for arrow, mark in ("equals", "="), ("colon", ":"), ("dash", None):
        counts[arrow] = sum(1 for n in others if head_of(n, arrow) or n.text[0] == mark)
    most = max(counts.values())
    likely = [arrow for arrow, count in counts.items() if count and 2 * count >= most]
    likely.sort(key=lambda arrow: -counts[arrow])
    if "usual" not in likely and head_of(lines[-1]):  # few rules under a long header
        likely.insert(0, "usual")
    if not counts["usual"] and 4 * most < len(lines):
        # Each left side may have its own line, with its alternatives indented below.
        lefts = [pair for pair in pairwise(lines) if pair[0].indent <= lines[0].indent]
        are_alone = all(head_of(a, "newline") and b.indent > a.indent for a, b in lefts)
        likely.append("newline" if lefts[1:] and are_alone else "none")
    return likely
