"""An nltk.PCFG over tag sequences as a running BUBS parser."""

import math
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from nltk import Tree

from tests.benchmarks.binarized import Binarized


@contextmanager
def bubs_parser(grammar, class_path, setting):
    """A function from tokens to the base-2 log probability of BUBS's best parse."""
    binary = Binarized(grammar)
    # Its reader would respell some tags, such as brackets.
    spelling = {word: f"w{number}" for number, (_, word) in enumerate(binary.words)}
    weights = {(tag, spelling[word]): p for (tag, word), p in binary.words.items()}
    lines = [f"format=BUBS start={binary.start}", *rule_lines(binary.rules)]
    lines += ["===== LEXICON =====", *rule_lines(weights)]
    weights |= binary.rules

    def best(tokens):
        print(*map(spelling.get, tokens), file=process.stdin, flush=True)
        tree = Tree.fromstring(process.stdout.readline())
        if not tree:
            return None
        # Its own scores have single precision, so its tree is scored here.
        rules = ((r.lhs(), *r.rhs()) for r in tree.productions())
        return sum(math.log2(weights[tuple(map(str, rule))]) for rule in rules)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "grammar.txt")
        path.write_text("\n".join(lines) + "\n")
        command = ["java", "-cp", class_path, "edu.ohsu.cslu.parser.ParserDriver"]
        command += ["-g", path, "-rp", setting, "-if", "token", "-binary"]
        command += ["-reparse", "none", "-v", "warning"]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        with subprocess.Popen(command, text=True, **pipes) as process:
            yield best


def rule_lines(weights):
    return [
        f"{lhs} -> {' '.join(rhs)} {math.log(probability)}"
        for (lhs, *rhs), probability in weights.items()
    ]
