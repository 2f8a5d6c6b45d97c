"""The names under which released versions pickled what has since moved or gone.

A pickle imports a module and takes a name from it. For a module that no longer exists,
a stand-in is made here, and it hands out what has taken each name's place.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType, SimpleNamespace
from typing import Any

_HERE = "old_pickles"
# By old module: where its names are now.
_MOVED = {
    "engine.limits": "native.limits",
    "engine.machine": "engine.sentence",
    "features.machine": "features.prepared",
    "forest.answers": _HERE,
    "forest.chart": "results.chart",
    "forest.dotted": "teaching.dotted",
    "forest.exercises": "results.chart",
    "forest.features": "results.features",
    "forest.forest": "results.forest",
    "forest.marking": "teaching.marking",
    "forest.table": _HERE,
    "forest.tiny": "forest.underflow",
    "parsers.base": _HERE,
    "parsers.search": "teaching.search",
    "parsers.tokenizer": "text.tokenizer",
}
_RENAMED = {
    "FeatureMachine": "PreparedFeatureGrammar",
    "TinyTree": "UnderflowTree",
    "_machine": "_prepared",
}


def renamed(attributes: dict[str, Any]) -> dict[str, Any]:
    return {_RENAMED.get(name, name): value for name, value in attributes.items()}


def Machine(*arguments: Any) -> Any:
    from nltk_cky.engine.prepared import PreparedGrammar

    prepared: Any = PreparedGrammar(*arguments)
    prepared.best_chart = lambda: None  # an old feature forest looks it up
    return prepared


def Table(*arguments: Any) -> Any:
    from nltk_cky.engine.cky.fill import whole_chart

    return whole_chart(*arguments)


def Answers(prepared: Any, sentence: Any, limits: Any, fill: Any) -> SimpleNamespace:
    parser = getattr(fill, "__self__", None)
    return SimpleNamespace(input=(prepared, sentence, limits), parser=parser)


ambiguities_of = None


def _old_forest(kind: type) -> type:
    def become_new(forest: Any, state: dict[str, Any]) -> None:
        from nltk_cky import EarleyParser
        from nltk_cky.results.forest import ProbabilisticForest, parsed_again

        answers = state.pop("_answers")
        prepared, sentence, limits = answers.input
        del state["_diagnose"]
        if kind is ProbabilisticForest:
            beam = getattr(answers.parser, "_beam", None)
            new: Any = kind(prepared, sentence, limits, beam)
        else:
            by_earley = isinstance(answers.parser, EarleyParser)
            new = parsed_again(kind, prepared, sentence, limits, by_earley)
        forest.__class__ = kind
        vars(forest).update(vars(new) | state)

    return type(kind.__name__, (kind,), {"__setstate__": become_new})


def _look_up(module: str, name: str) -> Any:
    if name.startswith("__"):
        raise AttributeError(name)
    home = _HERE if name == "Machine" else _MOVED[module]
    found = getattr(import_module(f"nltk_cky.{home}"), _RENAMED.get(name, name))
    return _old_forest(found) if name.endswith("Forest") else found


class _StandIns:
    """Last in `sys.meta_path`, so it is asked only for modules that do not exist."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, module = name.partition(".")
        if package == "nltk_cky" and module in _MOVED:
            return ModuleSpec(name, self)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix("nltk_cky.")
        vars(module)["__getattr__"] = lambda name: _look_up(old, name)


sys.meta_path.append(_StandIns())
