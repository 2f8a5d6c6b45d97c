"""The formats: their names, how a file's lines show which it has, and its reader."""

import re
from collections.abc import Callable
from functools import partial
from itertools import pairwise, takewhile
from typing import NamedTuple

from nltk.grammar import Nonterminal

from nltk_cky.grammar.helpers import Helper
from nltk_cky.notations import dictionary, tabular, weights, written
from nltk_cky.notations.choice.chooser import Chooser
from nltk_cky.notations.choice.whole import SEVERAL_GRAMMARS
from nltk_cky.notations.choice.words import suspect_words
from nltk_cky.notations.features import has_features, read_features
from nltk_cky.notations.lines import ARROW, QUOTED, content_of, without_comment_lines
from nltk_cky.notations.plain import read_if_plain
from nltk_cky.notations.prolog import read_prolog
from nltk_cky.notations.rules import empty, notation
from nltk_cky.notations.rules.notation import BARE, LEXICON, NAMED, SETTINGS
from nltk_cky.notations.rules.reader import read_rules
from nltk_cky.notations.rules.statements import head_of, prepared
from nltk_cky.notations.source import Draft, GrammarError, Line, WrittenRule
from nltk_cky.notations.start import settle_start

_read_weights_last = partial(tabular.read_table, column=-1)
# The formats with a reader of their own, and what `check` calls each.
_OWN_READERS: dict[str, tuple[Callable[[list[Line], Draft], None], str]] = {
    "semicolon": (tabular.read_semicolons, "arrows, with weights after semicolons"),
    "weights-first": (tabular.read_table, "a table with the weights first"),
    "weights-last": (_read_weights_last, "a table with the weights last"),
    "bitpar": (tabular.read_rows, "BitPar's rules and lexicon"),
    "counts": (tabular.read_counts, "rule counts"),
    "escaped": (written.read_escaped, "the escaped format"),
    "printed": (written.read_printed, "a grammar as NLTK prints it"),
    "dcg": (read_prolog, "a Prolog DCG"),
}
FORMATS = list(dict.fromkeys([*NAMED, *_OWN_READERS, "features"]))
# Given by name, these say what their numbers are.
_LITERAL = {*_OWN_READERS, "nltk", "bare"}
_NO_RULE = "expected at least one rule"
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
    r"[^\s>]+ [^\s→>=:]+ \[\d\.\d+(E-?\d+)?(, [\d.E-]+)*\]": "a Berkeley lexicon",
    r"(\S+ )?\S{1,80}->\[.+\] : [\d.eE+-]+": "an EarleyX grammar",
}


class Options(NamedTuple):
    file: str
    format: str | None
    start: str | Nonterminal | None
    weights: str | None
    encoding: str | None = None
    any_sums: bool = False  # for the commands that report the sums, or ignore them


def _name_in(format: str) -> str | None:
    """Checks a format such as `unspaced empty=e`, which need not have a name."""
    name = None
    for part in format.split() or [""]:
        setting, is_setting, value = part.partition("=")
        if is_setting:
            _require_one_of(list(SETTINGS), setting, "format has the settings")
            if not (setting == "empty" and empty.is_mark(value)):
                _require_one_of(SETTINGS[setting], value, f"{setting} takes one of")
        else:
            _require_one_of(FORMATS, format if name else part, "format takes one of")
            name = part
    if "=" in format and name not in (None, *NAMED):
        raise ValueError(f"The format {name!r} has no settings.")
    return name


def _require_one_of(choices: list[str], value: str, introduction: str) -> None:
    if value not in choices:
        shown = [*choices[:2], "…", choices[-1]] if choices[0].isdigit() else choices
        raise ValueError(f"{introduction} {', '.join(shown)}; not {value!r}.")


def _declarations(lines: list[Line]) -> dict[str, str]:
    """What first lines such as `# format: NAME` say. Other text there is a comment."""
    found: dict[str, str] = {}
    for line in takewhile(lambda line: line.text[0] == "#", lines[:3]):
        key, _, value = line.text.removeprefix("# ").partition(": ")
        try:
            _name_in(value if key == "format" else "nltk")
        except ValueError as error:
            if re.search(rf"\b({'|'.join(SETTINGS)})=", value):
                raise line.error(0, str(error).rstrip(".")) from None
        else:
            found |= {key: value} if key != "weights" or value in weights.KINDS else {}
    return found


def read(lines: list[Line], lexicon: list[Line] | None, options: Options) -> Draft:
    if options.weights is not None:
        _require_one_of(list(weights.KINDS), options.weights, "weights takes one of")
    declared = _declarations(lines)
    format = declared.get("format") if options.format is None else options.format
    given = None if format is None else _name_in(format)
    if given is None and options.file.removesuffix(".gz").endswith(".gbnf"):
        format, given = f"gbnf {format or ''}".strip(), "gbnf"
    if given is None:
        _refuse_foreign(lines)
    content = content_of(lines)
    if not content:
        cause = ", but a # makes a comment of each line" if lines else ""
        raise (lines or [Line(options.file, 1, "", 0)])[0].error(0, _NO_RULE + cause)
    name = given or _format_of(content, lexicon is not None, bool(format))
    if name == "bitpar" and lexicon is None:
        raise ValueError(f"{options.file}: the format 'bitpar' needs a lexicon.")

    def finish(draft: Draft) -> None:
        if not draft.rules:
            raise content[0].error(0, _NO_RULE)
        draft.rules += draft.lexicon
        draft.is_nltks |= name in ("nltk", "escaped", "printed", "features")
        draft.is_scaled |= given == "weights-last"
        if given in ("nltk", "escaped") and "helpers" in declared:
            _mark_helpers(set(declared["helpers"].split()), draft)
        settle_start(draft, options.start)
        kind = options.weights or declared.get("weights")
        is_literal = given in _LITERAL or name in ("printed", "counts")
        weights.settle(draft, kind, is_literal, options.any_sums)

    if name == "features":
        lines, lexicon = lines + (lexicon or []), None
    words = _lexicon(lexicon, content, name == "bitpar") if lexicon else []
    draft = Draft(lexicon=words)
    if "=" in (format or "") or not _read_own(name, lines, draft, bool(format)):
        if name == "dictionary":
            reader = partial(dictionary.read_dictionary, content)
            chooser = Chooser(reader, content, [BARE], NAMED[name])
        else:
            chooser = _chooser(lines, {})
        chooser.lexicon, chooser.start, chooser.finish = words, options.start, finish
        draft = chooser.choose(format or "")
    finish(draft)
    return draft


def _chooser(lines: list[Line], fixed: dict[str, str]) -> Chooser:
    if not (rules := prepared(lines)):
        raise lines[0].error(0, _NO_RULE)
    return Chooser(partial(read_rules, rules), rules, _likely_notations(rules), fixed)


def _read_own(name: str | None, lines: list[Line], draft: Draft, given: bool) -> bool:
    """By a reader that has no settings, or says that the file needs some."""
    if name == "features":
        read_features(lines, draft, literal=given)
        return True
    if name in (None, "nltk") and not draft.lexicon:
        may_be = given or any("'" in line.text or '"' in line.text for line in lines)
        return may_be and read_if_plain(without_comment_lines(lines), draft, given)
    content = content_of(lines)
    if name not in _OWN_READERS or (name == "weights-last" and _has_arrows(content)):
        return False
    read_own, description = _OWN_READERS[name]
    read_own(content, draft)
    draft.notation.append(description)
    if name == "dcg" and draft.doubts and not given:
        raise draft.doubts[0].error("To leave it out, give format='dcg'.")
    if given or name in ("dcg", "printed", "counts", "bitpar"):  # their words are plain
        return True
    # Only spaces part a table's symbols, but its writer may have meant `aSb` apart.
    is_unspaced = any(d.subject == "spaces" for d in suspect_words(draft, marks={}))
    return not (draft.doubts or is_unspaced) and tabular.is_plain(draft)


def _lexicon(lines: list[Line], rules: list[Line], bitpar: bool) -> list[WrittenRule]:
    format = _declarations(lines).get("format", "")
    lines = lines if bitpar else content_of(lines)
    _refuse_foreign(lines)
    entries = content_of(lines[:20])
    if not entries or not all(map(head_of, entries)):
        tags = {tag for line in rules for tag in re.split(r"[\s|;]+|->", line.text)}
        tabular.read_lexicon(lines, tags, draft := Draft())
        return draft.lexicon
    draft = _chooser(lines, LEXICON).choose(format)
    alike = set(draft.symbols.values()) if draft.bare_words else set()
    for rule in draft.rules:  # a bare word may be spelt like a tag
        rule.rhs = [str(part) if part in alike else part for part in rule.rhs]
    return draft.rules


def _mark_helpers(names: set[str], draft: Draft) -> None:
    """`write_grammar` lists them in a comment."""
    own = [each for each in draft.symbols.values() if written.spell(each) in names]
    helpers: dict[object, Nonterminal] = {s: Nonterminal(Helper(str(s))) for s in own}
    for rule in draft.rules:
        if not helpers.keys().isdisjoint(rule.rhs[1:]):
            raise rule.line.error(0, "expected a helper only first after an arrow")
        rule.lhs = helpers.get(rule.lhs, rule.lhs)
        rule.rhs[:1] = [helpers.get(part, part) for part in rule.rhs[:1]]


def _refuse_foreign(lines: list[Line]) -> None:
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
    if words := [word for word, n in titles if n == "2" and (word, "1") in titles]:
        raise titles[words[0], "2"].error(0, SEVERAL_GRAMMARS)


def _refusal(line: Line, name: str) -> GrammarError:
    message = f"this looks like {name}, which nltk_cky does not read"
    return line.error(0, message, "Write its rules as `A -> B 'word' | C`.")


def _format_of(lines: list[Line], has_lexicon: bool, has_settings: bool) -> str | None:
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
    if written.HEADER.fullmatch(texts[0]) or written.LIST.match(texts[0]):
        return "printed"
    # One weight on each line, and none negative. The reader of rules takes the others.
    has_semicolon = re.fullmatch(r"[^#]*;\s*[\d.][\d.eE+/-]*(\s+#.*)?", texts[0])
    if has_semicolon and not any(re.search(r"\d\s?\||;\s?-", text) for text in texts):
        return "semicolon" if any(map(ARROW.search, texts[:3])) else None
    rows = [text.split() for text in texts[:_SAMPLE]]
    if not all(row[1:] and weights.as_number(row[-1]) is not None for row in rows):
        return None
    are_words = all(row[-1].isdigit() for row in rows) and min(map(len, rows)) == 2
    return None if are_words or _has_arrows(lines) else "weights-last"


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


def _has_arrows(lines: list[Line]) -> bool:
    sample = lines[:_SAMPLE]
    has_any = any(head_of(n) or re.match(r"\||\S+\s+=\s", n.text) for n in sample)
    return has_any or all(head_of(line, "colon") for line in sample)


def _likely_notations(lines: list[Line]) -> list[notation.Notation]:
    """Where to begin the search for the notation of some rules, likeliest first."""
    has_quotes = any(_QUOTED_WORD.search(line.text) for line in lines)
    starts = [notation.WITH_QUOTES, BARE] if has_quotes else [BARE]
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
