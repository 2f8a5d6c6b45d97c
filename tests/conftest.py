from contextlib import contextmanager

import pytest

import nltk_cky
from nltk_cky.engine import semirings
from nltk_cky.engine.cky import fill


@contextmanager
def fill_strategy(name):
    """Short test sentences would never reach the fills that long ones get."""
    with pytest.MonkeyPatch.context() as patch:
        if name == "dense":
            patch.setattr(fill, "_DENSE_FROM", 1)
            patch.setattr(fill, "_DENSE_FROM_IF_WEIGHTED", 1)
        if name == "floor":
            patch.setattr(fill, "_FLOOR", 0.05)
        if name == "logs":
            patch.setattr(semirings, "PROBABILITY", semirings.LOG_PROBABILITY)
        yield


@pytest.fixture(params=["CKYParser", "CKYParser-dense", "EarleyParser"], scope="module")
def make_parser(request):
    """Each parser that promises the trees of nltk.ChartParser."""
    name, _, strategy = request.param.partition("-")
    with fill_strategy(strategy):
        yield getattr(nltk_cky, name)


@pytest.fixture(params=["sparse", "dense", "floor", "logs"], scope="module")
def each_fill(request):
    with fill_strategy(request.param):
        yield


@pytest.fixture(scope="session")
def l1():
    return nltk_cky.example_grammar("l1")


@pytest.fixture(scope="session")
def park():
    return nltk_cky.example_grammar("park")
