"""A chart as a table, whole or in part."""

from dataclasses import dataclass
from typing import Any

from nltk_cky.showable import Showable


@dataclass(frozen=True, repr=False)
class TableView(Showable):
    """From `chart.blank()`, `chart.after(i, j)` and `draw(chart)`."""

    _picture = "chart"

    chart: Any
    layout: str = "textbook"
    backpointers: bool | None = None
    #: The last cell that is filled; (0, 0) for none, and None for all.
    last: tuple[int, int] | None = None
