"""Whether a full stop, a question mark or the like ends its sentence."""

import re

from nltk_cky.text.tokens import EMOTICON, FOOTNOTES, is_abbreviation

# What follows one of these belongs to it.
_BEFORE_A_NAME = re.compile(
    r"(Mrs?|Ms|Messrs|Drs?|Prof|Rev|Hon|Gen|Col|Lt|Maj|Sgt|Capt|Adm|Gov|Sen|Rep|Pres|Mt"
    r"|Ft|Attn|vs?|cf|e\.g|eg|i\.e|ie|viz|esp|(?i:p\.?s))\."
)
# These may be words or names too. Only a capital after one begins a sentence.
_PERHAPS_SHORT = re.compile(
    r"(Mon|Tues?|Wed|Thur?s?|Fri|Sat|Sun|Mar|Apr|Jun|Jul|Ph|Mob|Fax"
    r"|(?i:ext|para|min|max|misc|incl|excl|est|dept|govt|assn|asst|avg|mins|secs?|mos"
    r"|gal|resp|ibid|et|eds?|vols?|figs?|var|subsp|conc|temp|intl|natl|inc|corp|co|ave"
    r"|jan|feb|aug|sept?|oct|nov|dec))\."
)
# Before a small letter, these are taken for abbreviations or for a list's numbers.
_LOOKS_SHORT = re.compile(
    r"(\w|\d\d|[A-Z]\w{1,3}|[b-df-hj-np-tv-xz]+|[^.]*\..*)\.|[A-Z][a-z]+!|\W+"
)
# After any other abbreviation, only one of these shows that a sentence begins.
_OPENING_WORD = re.compile(
    r"(The|A|An|This|That|These|Those|There|Here|It|Its|I|We|You|He|She|They|His|Her"
    r"|Our|My|Your|Their|But|And|Or|So|Yet|However|Then|Thus|Now|Still|Also|If|When"
    r"|While|Although|Because|Since|After|Before|In|On|At|For|As|By|With|To|What|Why"
    r"|How|Who|Where|Which|Is|Are|Was|Were|Do|Does|Did|Can|Some|Many|Most|All|No|Not"
    r"|Nobody|Everyone|One|Both|Such|Thanks?|Please)\b(?!\.[A-Z\s]|-)|(Mrs?|Ms|Dr)\."
)
# Who spoke a quotation: `Mother asked.`, but not `Mother asked why.`
_SPEAKER = re.compile(
    r"(?!(He|She|They|We|You|It|The|Then|No|Nobody)\b)([A-Z][\w.'’-]* ){1,3}(\w+ly )?"
    r"(said|says|asked|asks|cried|cries|shouted|shouts|called|yelled|screamed|exclaimed"
    r"|whispered|replied|answered|demanded|inquired|enquired|wondered|thought|added"
    r"|repeated|muttered|murmured|snapped|gasped|laughed|roared|begged|pleaded|barked)"
    r"( me| him| her| us| them)?"
    r"( ?[.;]|,(?! ?[\"'“‘])|\Z| (\w+ly|again|back|out|aloud|as|at|from|in|with|to)\b)"
)
_OPENERS, _CLOSERS = "\"'`“‘«([{¿¡", "\"'”’»)]}"
_DASHES = "-–—"
_AFTER_THE_STOP = re.compile(rf"(?<=[.!?\"”’)])(?:{FOOTNOTES}| ?{EMOTICON})\Z")
_GOES_ON = tuple(",;:.!?…)]}%&/|=")  # marks with which no sentence begins


def may_end_sentence(chunk: str) -> bool:
    """A quick test of what stands between two spaces."""
    return not chunk[-1].isalpha() or " " in chunk


def ends_sentence(chunk: str, following: str, is_in_small_letters: bool) -> bool:
    """`following` is the text after the space that ends the `chunk`."""
    chunk = _AFTER_THE_STOP.sub("", chunk)
    word = chunk.rstrip(f"{_CLOSERS} ").lstrip(_OPENERS)
    after = following.lstrip(_OPENERS)
    if not word.endswith((".", "!", "?", "…")) or _BEFORE_A_NAME.fullmatch(word):
        return False
    if is_abbreviation(word, after) or word.endswith(("...", "…")):
        return bool(_OPENING_WORD.match(after))
    if not _can_begin_sentence(following):
        return False
    if _PERHAPS_SHORT.fullmatch(word):
        return after[:1].isupper() and not is_abbreviation(after.split()[0], "1")
    is_enclosed = chunk[-1] in _CLOSERS
    if is_enclosed and word[-1] in "?!" and _SPEAKER.match(following):
        return False
    if after[:1].islower() or after[:1] in _DASHES:
        is_doubtful = _LOOKS_SHORT.fullmatch(word) and not is_in_small_letters
        return not (is_enclosed or is_doubtful or word.endswith(".."))
    return True


def _can_begin_sentence(following: str) -> bool:
    first, _, rest = following.partition(" ")
    after = first.lstrip(_OPENERS)
    if after.startswith(_GOES_ON):
        return False
    if after.strip(_DASHES):
        return not after.startswith(tuple(_CLOSERS))
    # A quote that stands alone may close the sentence, and a dash may carry it on.
    return bool(after) and rest[:1].isupper()
