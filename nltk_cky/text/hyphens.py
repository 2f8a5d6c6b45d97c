"""Words that a hyphen breaks at the end of a line."""

import re

_BROKEN = re.compile(
    r"(?<=[^\W\d_])(?P<hyphen>[-\u2010\xad])[^\S\r\n]*(?:\r\n?|\n)[^\S\r\n]*"
    r"(?=(?P<rest>[^\W\d_][\w-]*))"
    r"(?!(?:and|or|to)\s+\w+-)"  # as in "pre- and post-war"
)
_FIRST_PART = re.compile(r"[\w./@-]*\Z")
_LONGEST_PART = 40
# There is no dictionary, so these are the only other parts known to keep their hyphen.
_KEEPS_HYPHEN_AFTER = re.compile(
    r"well|self|non|half|ill|(twen|thir|for|fif|six|seven|eigh|nine)ty|two|three|\w",
    re.IGNORECASE,
)
_KEEPS_HYPHEN_BEFORE = re.compile(r"based|known|related|looking|term|old|up|free|made")


def join_broken_words(text: str) -> tuple[str, str]:
    """The text with those words whole. Also the text as it is, but for a space in
    place of each hyphen that went, by which the words can be found again."""
    joined = _BROKEN.sub(lambda gap: gap["hyphen"] if _is_compound(gap) else "", text)
    blanked = _BROKEN.sub(
        lambda gap: gap[0] if _is_compound(gap) else " " * len(gap[0]), text
    )
    return joined, blanked


def _is_compound(gap: re.Match[str]) -> bool:
    before = gap.string[max(gap.start() - _LONGEST_PART, 0) : gap.start()]
    first, rest = _FIRST_PART.findall(before)[0], gap["rest"]
    if gap["hyphen"] == "\xad":  # a soft hyphen
        return False
    is_known = _KEEPS_HYPHEN_AFTER.fullmatch(first) or _KEEPS_HYPHEN_BEFORE.fullmatch(
        rest
    )
    is_name = rest[0].isupper() and not (first + rest).isupper()
    has_other_marks = not (first + rest).isalnum()  # as addresses have
    return bool(is_known) or is_name or has_other_marks
