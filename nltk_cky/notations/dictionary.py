"""A dictionary from symbols to alternatives, in JSON or Python. It is never run."""

import ast
import contextlib
import json
import re
import warnings
from collections.abc import Iterator

from nltk_cky.notations.lines import ARROW
from nltk_cky.notations.rules import empty
from nltk_cky.notations.rules.notation import Notation
from nltk_cky.notations.rules.reader import interpret
from nltk_cky.notations.rules.tokens import RuleText, Statement, Token
from nltk_cky.notations.source import Draft, GrammarError, Level, Line

_SIGN = re.compile(
    r"(\w+(:[^=\n]+)? *= *)?"  # grammar =
    r"[\[{]\s*([\[{(]\s*)?"
    r"""(['"]).+?\4\s*[:,]"""
)
_START_KEY = re.compile(r"(?i)_*(start|initial|axiom|root)\w*")
_USUAL_STARTS = "<start>", "ROOT", "TOP", "S", "start", "Start"
_SEQUENCES = ast.List, ast.Tuple, ast.Set


def is_dictionary(lines: list[Line]) -> bool:
    first_lines = _unwrapped(lines[:50])[:5]
    return bool(_SIGN.match("\n".join(line.text for line in first_lines)))


def _unwrapped(lines: list[Line]) -> list[Line]:
    """Without JavaScript's comments and Markdown's fences."""
    return [line for line in lines if not line.text.startswith(("//", "```"))] or lines


def read_dictionary(lines: list[Line], notation: Notation, draft: Draft) -> RuleText:
    text = RuleText(notation, set())
    reader = _Reader({line.number: line for line in _unwrapped(lines)}, text)
    reader.read_grammar(reader.parse())
    if not text.statements:
        raise lines[0].error(0, "expected at least one rule")
    _follow_angles(text)
    for _, token in text.tokens("name", "word"):
        if token.text in text.defined:
            token.kind = "symbol"
    interpret(text, draft)
    draft.notation[-1] = "a dictionary"
    _choose_start(text, draft)
    if len(text.defined) > 1 and not text.has("symbol"):
        message = "expected a grammar, but no value here holds one of the keys"
        draft.doubts.append(lines[0].doubt(Level.WRONG, message, "spaces=symbols"))
    elif len(text.defined) > 1 and all(len(rule.rhs) < 2 for rule in draft.rules):
        draft.doubt(
            lines[0],
            "each string is read as one alternative. For a sequence, put a list in the "
            'list, as in "S": [["NP", "VP"]].',
        )
    return text


def _follow_angles(text: RuleText) -> None:
    """If values say `<noun>` for the key `noun`, then `noun` itself is a word."""
    used = set(re.findall(r"<([^<>]+)>", " ".join(text.texts("name", "word"))))
    if used & text.defined:
        text.defined = {f"<{key}>" for key in text.defined}
        for statement in text.statements:
            statement.lhs = f"<{statement.lhs}>"


def _choose_start(text: RuleText, draft: Draft) -> None:
    """Programs sort the keys that they save, so the first one says little."""
    usual = [name for name in _USUAL_STARTS if name in text.defined]
    used = text.texts("symbol")
    roots = [name for name in usual if name not in used]
    if usual and not draft.start and text.statements[0].lhs not in roots:
        draft.start = draft.symbols[(roots or usual)[0]]


class _Reader:
    def __init__(self, lines: dict[int, Line], text: RuleText) -> None:
        self.lines = lines  # by number
        self.text = text

    def parse(self) -> ast.expr:
        """By Python's parser, which knows where each part stands."""
        texts = {number: line.text for number, line in self.lines.items()}
        source = "\n".join(texts.get(number + 1, "") for number in range(max(texts)))
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # about an unknown escape
                first, *others = ast.parse(_with_python_strings(source)).body
        except SyntaxError as error:
            line = self.lines.get(error.lineno or 0, self.lines[min(self.lines)])
            message = f"expected JSON or a Python literal: {error.msg}"
            raise line.error((error.offset or 1) - 1, message) from None
        except (ValueError, MemoryError, RecursionError):
            message = "expected JSON or a Python literal that is nested less deeply"
            raise self.lines[min(self.lines)].error(0, message) from None
        value = getattr(first, "value", None)
        if others or not isinstance(value, ast.expr):
            raise self.error((others or [first])[0], "expected one dictionary alone")
        return value

    def error(self, node: ast.expr | ast.stmt, message: str) -> GrammarError:
        return self.lines[node.lineno].error(node.col_offset, message)

    def string(self, node: ast.expr) -> Line:
        """As a line of its own, within which tokens have their places."""
        if not (isinstance(node, ast.Constant) and isinstance(node.value, str)):
            raise self.error(node, "expected a string. Nothing in this file is run")
        line = self.lines[node.lineno]
        return line._replace(text=node.value, indent=line.indent + node.col_offset + 1)

    def entries(self, node: ast.Dict) -> Iterator[tuple[ast.expr, ast.expr]]:
        for key, value in zip(node.keys, node.values, strict=True):
            if key is None:
                raise self.error(value, "expected a key. Nothing in this file is run")
            yield key, value

    def read_grammar(self, node: ast.expr) -> None:
        """The rules may be one entry, beside others that list the symbols."""
        if rules := _rules_in_tuple(node):
            for part in _elements(node):
                if part is not rules:
                    self.note_list(part)
            node = rules
        if not isinstance(node, ast.Dict):
            self.read_records(_elements(node))
            return
        tables = [value for value in node.values if self.is_table(value)]
        keys = {self.string(key).text for key, _ in self.entries(node)}
        for key, value in self.entries(node):
            name = self.string(key).text
            names_start = _START_KEY.fullmatch(name) and _constant(value) in keys
            if value in tables:
                self.read_grammar(value)
            elif tables or names_start:
                self.note_list(value)
            else:
                self.add_rule(self.string(key), self.alternatives(value))

    def note_list(self, node: ast.expr) -> None:
        """Of symbols or words, as a header has them."""
        items = " ".join(str(_constant(item)) for item in _elements(node))
        note = self.lines[node.lineno]._replace(text=f"list: {items}")
        self.text.notes.append((note, 0))

    def is_table(self, node: ast.expr) -> bool:
        """Whether it holds whole rules, and not one symbol's alternatives."""
        if isinstance(node, ast.Dict):
            return not any(map(_number, node.values))
        items = _elements(node)
        if _rules_in_tuple(node) or any(isinstance(item, ast.Dict) for item in items):
            return True
        return bool(items) and all(map(self.has_arrow, items))

    def has_arrow(self, node: ast.expr) -> bool:
        """Whether it is a rule in one string: "S -> A B"."""
        text = _constant(node)
        return isinstance(text, str) and bool(re.match(r"[A-Z]\w*\s*(->|→|::=)", text))

    def read_records(self, records: list[ast.expr]) -> None:
        """Each is a left side, a right side and perhaps a weight."""
        if all(map(self.has_arrow, records)):
            for line in map(self.string, records):
                lhs, rhs = ARROW.split(line.text, maxsplit=1)
                alternatives = _split_at_bars(line._replace(text=rhs))
                self.add_rule(line._replace(text=lhs.strip()), alternatives)
            return
        rows = list(map(self.fields, records))
        # An object for each symbol lists its alternatives. A pair is one rule.
        is_one_each = len({_constant(row[0]) for row in rows}) == len(rows)
        list_alternatives = is_one_each and isinstance(records[0], ast.Dict)
        for left, right, weights in rows:
            is_nested = any(isinstance(part, _SEQUENCES) for part in _elements(right))
            if is_nested or (list_alternatives and not weights):
                alternatives = self.alternatives(right)
            else:
                alternatives = [self.sequence(right) + self.weighed(weights)]
            self.add_rule(self.string(left), alternatives)

    def fields(self, record: ast.expr) -> tuple[ast.expr, ast.expr, list[ast.expr]]:
        parts = record.values if isinstance(record, ast.Dict) else _elements(record)
        weights = [part for part in parts if _number(part)]
        sides = [part for part in parts if part not in weights]
        if len(sides) != 2 or len(weights) > 1:
            raise self.error(record, "expected a left side and a right side")
        lhs, rhs = sorted(sides, key=lambda side: isinstance(side, _SEQUENCES))
        return lhs, rhs, weights

    def add_rule(self, lhs: Line, alternatives: list[list[Token]]) -> None:
        if not lhs.text or not alternatives:
            raise lhs.error(0, "expected a symbol with at least one alternative")
        self.text.defined.add(lhs.text)
        for tokens in alternatives:
            self.text.statements.append(Statement(lhs, lhs.text, "", tokens=tokens))

    def alternatives(self, node: ast.expr) -> list[list[Token]]:
        if isinstance(node, ast.Dict):
            entries = self.entries(node)
            return [self.sequence(rhs) + self.weighed([w]) for rhs, w in entries]
        if isinstance(node, _SEQUENCES):
            return list(map(self.sequence, node.elts))
        return _split_at_bars(self.string(node))

    def sequence(self, node: ast.expr) -> list[Token]:
        """A string is read as a rule's text. In a list, each is one symbol or word."""
        if not isinstance(node, _SEQUENCES):
            return _names(self.string(node))
        weights = [part for part in node.elts if _number(part)]
        parts = [part for part in node.elts if part not in weights]
        if len(parts) == len(weights) == 1:
            return self.sequence(parts[0]) + self.weighed(weights)
        return [_whole(self.string(part)) for part in parts] + self.weighed(weights)

    def weighed(self, nodes: list[ast.expr]) -> list[Token]:
        if len(nodes) > 1 or not all(map(_number, nodes)):
            raise self.error(nodes[-1], "expected one weight")
        return [Token("weight", _number(n), self.lines[n.lineno], 0, 0) for n in nodes]


def _with_python_strings(source: str) -> str:
    """JSON has escapes of its own, such as `\\/`."""
    with contextlib.suppress(ValueError, RecursionError):
        json.loads(source)
        return re.sub(r'"(?:[^"\\]|\\.)*"', lambda m: repr(json.loads(m[0])), source)
    return source


def _rules_in_tuple(node: ast.expr) -> ast.expr | None:
    """The textbook's [symbols, words, rules, start] has one list of lists."""
    nested = [
        part
        for part in _elements(node)
        if _elements(part) and all(isinstance(p, _SEQUENCES) for p in _elements(part))
    ]
    return nested[0] if len(nested) == 1 and len(_elements(node)) == 4 else None


def _whole(string: Line) -> Token:
    kind = "name" if empty.might_be_spelling(string.text) else "word"
    return Token(kind, string.text, string, 0, len(string.text))


def _names(string: Line) -> list[Token]:
    if string.text.isspace():
        return [_whole(string)]
    matches = re.finditer(r"\S+", string.text)
    return [Token("name", match[0], string, *match.span()) for match in matches]


def _split_at_bars(string: Line) -> list[list[Token]]:
    return [_names(string._replace(text=p.strip())) for p in string.text.split("|")]


def _elements(node: ast.expr) -> list[ast.expr]:
    """Anything but a list stands for a list of one."""
    return node.elts if isinstance(node, _SEQUENCES) else [node]


def _constant(node: ast.expr) -> object:
    return node.value if isinstance(node, ast.Constant) else None


def _number(node: ast.expr) -> str:
    """As text; empty if it is none."""
    unsigned = node.operand if isinstance(node, ast.UnaryOp) else node
    return ast.unparse(node) if type(_constant(unsigned)) in (int, float) else ""
