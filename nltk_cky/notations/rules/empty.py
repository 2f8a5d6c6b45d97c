"""The spellings of the empty string."""

MARKS = {"ε", "ϵ", "λ"}  # in every notation with arrows
_LOOKALIKES = "ɛєƐℰℯ𝜀𝜖𝛆𝜆Λℇ϶\uf065\uf06c"
_NAMES = r"epsilon eps lambda \epsilon \varepsilon \lambda \e \l %empty *e*"
_NAMES += " <empty> <epsilon> <eps> <lambda> <null> <ε> <e>"
_NAMES += " épsilon epsilion epsylon lamda Îµ Î»"  # the last two in a wrong encoding
_SURE = {*MARKS, *_LOOKALIKES, *_NAMES.split()}
# Each of these may as well be a word. Courses often choose one of the first list.
CUSTOMARY = ["e", "empty", "null", "none", "nothing", "nil", *"∈€∊#$@&^_~!%∅ø"]
DOUBTFUL = [*CUSTOMARY, *"*-.?ξэ空", "ep", "epsi", r"\0", "<vazio>", "<vacio>"]
DOUBTFUL += ["vazio", "vazia", "vacio", "vacío", "vide", "vuoto", "пусто", "эпсилон"]
DOUBTFUL += ["nul", "nulo", "leer", "φ", "ϕ", "_eps_", "<nothing>", "<none>", "<vide>"]
GREEK = {"alpha", "beta", "gamma", "delta", "α", "β", "γ", "δ"}


def is_spelling(name: str) -> bool:
    return name in _SURE or name.lower() in _SURE


def is_mark(name: str) -> bool:
    """A course may choose any such mark for the empty string."""
    return len(name) == 1 and not name.isalnum() and name not in "'‘’“”"
