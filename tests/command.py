"""Runs `nltk-cky` in this process."""

from click.testing import CliRunner

from nltk_cky.cli import main


def run(*arguments, input=None):
    return CliRunner().invoke(
        main, list(map(str, arguments)), input, catch_exceptions=False
    )
