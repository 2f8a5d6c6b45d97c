"""The lines that begin the items of a list."""

import re
from collections import Counter

_MARKER = re.compile(
    r"(?<![^\r\n])[^\S\r\n]*(?P<marker>"
    r"(?P<bullet>[•‣⁃◦▪▫■□●○►▶➢✓✔]|[-*+–—·](?=[^\S\r\n]+\S))"
    r"|\(?(?P<number>[0-9]{1,3}|[A-Za-z]|[ivx]{2,4})[.)](?=[^\S\r\n]+\S))"
)
_ALSO_IN_PROSE = "-*+–—·"
_ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"]
_CLOSED_LINE = re.compile(r"[.:!?][\"'”’)\]]*\s*\Z")


def item_starts(paragraph: str) -> set[int]:
    """The places of their bullets and numbers.

    A line of prose may begin with a dash or a number by chance. So a marker counts
    only if the list has another, or if the line before it ends in a stop or a colon.
    """
    markers = list(_MARKER.finditer(paragraph))
    bullets = Counter(marker["bullet"] for marker in markers)
    numbers = {marker["number"] for marker in markers}
    starts = set()
    for marker in markers:
        if bullet := marker["bullet"]:
            is_listed = bullet not in _ALSO_IN_PROSE or bullets[bullet] > 1
        else:
            is_listed = not numbers.isdisjoint(_neighbours(marker["number"]))
        before = paragraph[max(marker.start() - 20, 0) : marker.start()]
        is_initial = (marker["number"] or "").isupper()  # as in "Dr.⏎J. Lee"
        if is_listed or not before or (_CLOSED_LINE.search(before) and not is_initial):
            starts.add(marker.start("marker"))
    return starts


def _neighbours(number: str) -> list[str]:
    """What comes just before and after it in a list."""
    if number.isdigit():
        return [str(int(number) - 1), str(int(number) + 1)]
    found = [chr(ord(number) - 1), chr(ord(number) + 1)] if len(number) == 1 else []
    if number in _ROMAN:
        place = _ROMAN.index(number)
        found += _ROMAN[:place][-1:] + _ROMAN[place + 1 :][:1]
    return found
