"""Raw English as the Penn Treebank spells it."""

from nltk.tokenize import NLTKWordTokenizer

_ESCAPES = {
    "(": "-LRB-",
    ")": "-RRB-",
    "{": "-LCB-",
    "}": "-RCB-",
    "[": "-LSB-",
    "]": "-RSB-",
}
_UNESCAPES = {escape: bracket for bracket, escape in _ESCAPES.items()}
_TYPOGRAPHY = str.maketrans(
    {"“": " `` ", "”": '"', "‘": " ` ", "’": "'", "—": " -- ", "…": "..."}
)


def tokenize(sentence: str) -> list[str]:
    """The words of one sentence. It needs no download.

    >>> tokenize('She said, "It won\\'t cost $5."')
    ['She', 'said', ',', '``', 'It', 'wo', "n't", 'cost', '$', '5', '.', "''"]
    """
    plain = sentence.translate(_TYPOGRAPHY).strip()
    return list(NLTKWordTokenizer().tokenize(plain))


def unescaped(word: str) -> str:
    """One spelling for `-LRB-` and `(`, and for `1\\/2` and `1/2`."""
    return _UNESCAPES.get(word) or word.replace("\\/", "/").replace("\\*", "*")
