"""Formats that are not read, known by name so that none is half read."""

import re

from nltk_cky.notations.rules.statements import head_of
from nltk_cky.notations.source import Line

_REWRITE = "Write its rules as `A -> B 'word' | C`"
# Each by a line that only it has.
_SIGNS = [
    (r".{0,200}<structure>", "XML, as JFLAP saves it"),
    (r".{0,200}<grammar\s|#ABNF ", "a speech grammar (SRGS)"),
    (r"#JSGF|public <\S+> ?=", "a JSGF grammar"),
    (r"(lexer |parser )?grammar \w+ ?;", "an ANTLR grammar"),
    (r"%%$|%\{|%(token|left|right|union|type)\b", "a yacc or Bison grammar"),
    (
        r"%(import|ignore|declare) |[?!]\w+(\.\d+)?\s*:|\w+\s*:.*\s-> [a-z_]+$",
        "a Lark grammar",
    ),
    (r"@\{%|@builtin |@lexer ", "a nearley grammar"),
    (r"module\.exports = grammar\(", "a tree-sitter grammar"),
    (r"\[\S{1,80}\] \|\|\| ", "a synchronous grammar, as cdec and Joshua have"),
    (r'[{"].{0,200}#[^\W\d]\w+(\.\w+)*#', "a Tracery grammar"),
    (r"\w+\s*(<-|←) |\w+ = [_@$!]?\{.{0,200} ~ ", "a parsing expression grammar (PEG)"),
    (r"[\w-]+ +=(/ |.{0,200}(%[xd][0-9A-Fa-f]{2}|\s\d*\*\d*[A-Za-z(]))", "ABNF"),
    (r"\S+( \S+)? \S+\(\[\S{0,200}\]\S{0,200} -->", "a PLCFRS grammar"),
]
_SIGN = re.compile("|".join(f"(?P<s{k}>{sign})" for k, (sign, _) in enumerate(_SIGNS)))
_BERKELEY = re.compile(r"\S+_\d+ -> \S+_\d+( \S+_\d+)? \d\.\d+(E-?\d+)?")
_BERKELEY_WORDS = re.compile(r"\S+ \S+ \[\d\.\d+(E-?\d+)?(, [\d.E-]+)*\]")
_PLCFRS = re.compile(r"([^\t]+\t){2,3}0[01,]*\t[\d./xp+e-]+")


def refuse_foreign(lines: list[Line]) -> None:
    sample = lines[:300]
    arrows = any(map(head_of, sample))
    for line in sample:
        if sign := _SIGN.match(line.text):
            name = _SIGNS[int((sign.lastgroup or "")[1:])][1]
            if not head_of(line) or "PLCFRS" in name:
                raise _refusal(line, name)
    if sample and sample[0].text.startswith("<?xml"):
        raise _refusal(sample[0], "XML")
    rules = [line for line in sample if line.text[0] != "#"]
    if rules and all(_PLCFRS.fullmatch(line.text) for line in rules):
        raise _refusal(rules[0], "a PLCFRS grammar, as disco-dop saves it")
    for pattern in _BERKELEY, _BERKELEY_WORDS:
        may_fit = rules and (pattern is _BERKELEY or not arrows)
        if may_fit and all(pattern.fullmatch(line.text) for line in rules):
            raise _refusal(rules[0], "a grammar of the Berkeley Parser")


def _refusal(line: Line, name: str) -> ValueError:
    return line.error(
        0, f"this looks like {name}, which nltk_cky does not read. {_REWRITE}"
    )
