"""Formats that are not read, known by name so that none is half read."""

import re

from nltk_cky.grammar.files.rules.statements import has_arrow
from nltk_cky.grammar.files.source import Line

_REWRITE = "Write its rules as `A -> B 'word' | C`"
_COLON_RULE = r"[?!]?[A-Za-z_][\w.-]{0,80}(\[\w+\])?\s{0,80}:(?![:=-])"
# Each by a line that only it has.
_SIGNS = [
    (r"<\?xml|<structure>", "XML, as JFLAP saves it"),
    (r"#JSGF|public <\S+> ?=", "a JSGF grammar"),
    (r"(lexer |parser )?grammar \w+ ?;", "an ANTLR grammar"),
    (r"%%$|%\{|%(token|left|right|union|type)\b", "a yacc or Bison grammar"),
    (r"%(import|ignore|declare) ", "a Lark grammar"),
    (r"\[\S{1,80}\] \|\|\| ", "a synchronous grammar, as cdec and Joshua have"),
    (r"\w+ ?(<-|←) |\w+ = [_@$!]?\{.{0,200} ~ ", "a parsing expression grammar (PEG)"),
    (r"[\w-]+ +=(/ |.{0,200}(%[xd][0-9A-Fa-f]{2}|\s\d*\*\d*[A-Za-z(]))", "ABNF"),
    (r"\S+( \S+)? \S+\(\[\S{0,200}\]\S{0,200} -->", "a PLCFRS grammar"),
]
_SIGN = re.compile("|".join(f"(?P<s{k}>{sign})" for k, (sign, _) in enumerate(_SIGNS)))
_BERKELEY = re.compile(r"\S+_\d+ -> \S+_\d+( \S+_\d+)? \d\.\d+(E-?\d+)?")
_BERKELEY_WORDS = re.compile(r"\S+ \S+ \[\d\.\d+(E-?\d+)?(, [\d.E-]+)*\]")
_PLCFRS = re.compile(r"([^\t]+\t){2,3}0[01,]*\t[\d./xp+e-]+")


def refuse_foreign(lines: list[Line]) -> None:
    sample = lines[:300]
    arrows = sum(map(has_arrow, sample))
    for line in sample:
        sign = _SIGN.match(line.text)
        if sign and not (has_arrow(line) and sign.lastgroup != "s8"):
            raise _refusal(line, _SIGNS[int((sign.lastgroup or "")[1:])][1])
    rules = [line for line in sample if line.text[0] != "#"]
    if rules and all(_PLCFRS.fullmatch(line.text) for line in rules):
        raise _refusal(rules[0], "a PLCFRS grammar, as disco-dop saves it")
    for pattern in _BERKELEY, _BERKELEY_WORDS:
        is_rule = pattern is _BERKELEY
        if (
            rules
            and (is_rule or not arrows)
            and all(pattern.fullmatch(n.text) for n in rules)
        ):
            raise _refusal(rules[0], "a grammar of the Berkeley Parser")
    colons = [line for line in rules if re.match(_COLON_RULE, line.text)]
    at_margin = [n for n in rules if not n.indent and n.text[0].isalpha()]
    equals = sum(bool(re.match(r"[\w -]{1,80}=", line.text)) for line in rules)
    if not arrows and len(colons) > max(equals, len(at_margin) // 3):
        ended = any(line.text.endswith(";") for line in rules)
        raise _refusal(
            colons[0], "a yacc or ANTLR grammar" if ended else "a Lark grammar"
        )


def _refusal(line: Line, name: str) -> ValueError:
    return line.error(
        0, f"this looks like {name}, which nltk_cky does not read. {_REWRITE}"
    )
