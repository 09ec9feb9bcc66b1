"""What every format but the scene file is first turned into: rows of cells."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gencech._scene import UNKNOWN, CoordinateSystem, Places, Walls


class Reading(NamedTuple):
    """The user's answers about how to read a file."""

    columns: str | None = None
    skip_bad_rows: bool = False
    decimal: str | None = None  # "point" or "comma".
    sheet: str | None = None
    crs: str | None = None  # For a file that names no coordinate system.
    encoding: str | None = None
    probe: float = 0.0  # Added to every radius.
    keep_strays: bool = False  # Whether rows at 0, 0 stay even when bad rows are skipped.
    wall_layers: str | None = None
    wall_units: str | None = None  # In place of those that a drawing names.
    transmission: float | None = None  # Of walls whose file gives none.
    places: str = ""  # "demand" or "sites", if the rows are those and not sensors.
    underlay_layers: str | None = None
    add_walls: bool = False  # Whether the scene keeps the walls that it has.
    level: float | None = None  # The floor, where a map has several.
    periodic: bool | None = None  # Whether the file's cell is used. With None, its kind decides.
    radii: Mapping[str, float] | None = None  # By element or by type.
    no_water: bool = False
    frame: int | None = None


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
    system: CoordinateSystem = UNKNOWN  # The one that the file names.
    outline: Any = None  # A field, as GeoJSON in the coordinates of the rows.
    walls: Walls | None = None  # Those that GenCech wrote, in the same coordinates.
    places: Mapping[str, Places] = field(default_factory=dict)  # Its demand and its sites, too.
    own: Mapping[str, Any] | None = None  # What GenCech wrote about the scene in its own GeoJSON.
    warning: str = ""
    guess: str = ""  # A warning that holds only if the user does not name the columns.
    encoding_note: str = ""  # Names the encoding if it is not Unicode, which may explain a fault.
    cell: Any = None  # Its lattice vectors, as rows.
    is_periodic: bool = False  # Whether that cell is used unless the user says otherwise.
    radius_advice: str = ""  # What to do about rows with no radius.
    has_atoms: bool = False  # Whether its reader has seen to the options for atoms.
    has_frames: bool = False  # Whether its reader has chosen a frame.
