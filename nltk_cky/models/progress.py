"""Progress bars for long work."""

import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tqdm import tqdm


def progress_bar(
    show: bool | None, name: str, total: int | None, unit: str = " sentences"
) -> "tqdm":
    """Unless told, a bar shows on a terminal or in a notebook, after a second."""
    from tqdm import tqdm

    in_notebook = getattr(sys.modules.get("IPython"), "get_ipython", bool)()
    on_terminal = getattr(sys.stderr, "isatty", bool)()  # pythonw has no stderr
    if show is None and not (on_terminal or in_notebook):
        show = False
    return tqdm(
        desc=name, total=total, unit=unit, disable=show is False, delay=int(not show)
    )
