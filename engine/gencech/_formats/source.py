"""What every format but the scene file is first turned into: rows of cells."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple


class Reading(NamedTuple):
    """The user's answers about how to read a table."""

    columns: str | None = None
    skip_bad_rows: bool = False
    decimal: str | None = None  # "point" or "comma".
    sheet: str | None = None


class Row(NamedTuple):
    number: int
    cells: list[str]
    fault: str = ""


@dataclass(frozen=True)
class Table:
    rows: Callable[[], Iterator[Row]]
    size: int  # About the last row's number, for progress.
    headings: Sequence[str] = ()
    heading_number: int = 0
    place: str = "line"  # What rows are called in messages.
    usual_columns: str = ""  # What the format says that its first columns are.
    units: str = ""
    note: str = ""
    doubt: str = ""  # Why `usual_columns` might be wrong.
    sheets: Sequence[str] = ()  # The one that was read comes first.
    outline: Any = None  # A field, as GeoJSON in degrees.
