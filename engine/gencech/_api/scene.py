"""The public scene: make it, load it, analyse it and save it."""

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from copy import deepcopy
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gencech import _analysis
from gencech._api.scene_arguments import as_field, changed_scene, crs_name
from gencech._base import (
    Bools,
    Floats,
    Ints,
    SceneError,
    checked_balls,
    checked_k,
    checked_length,
    checked_max_dim,
    checked_origin,
    harmless,
    read_only,
)
from gencech._export import Shown, Writing, export_scene, losses_in, notebook_html
from gencech._formats import (
    Additions,
    Reading,
    checked_encoding,
    checked_frame,
    checked_radii,
    load_file,
)
from gencech._render import FigureOptions
from gencech._scene import (
    PlaneField,
    Timeline,
    checked_transmission,
    decimals,
    motion_edits,
    versions,
)
from gencech._scene import Scene as InnerScene
from gencech._scene import units as lengths

FilePath = str | os.PathLike[str]


class Scene:
    """Disks or balls, with the field that they are to cover. It cannot be changed.

    A scene serves in place of `centers` and `radii` wherever a function takes both. The function
    then uses the balls that are switched on, and names them by their ids.

    Every keyword is also a read-only attribute, in a form that the constructor accepts.

    Parameters
    ----------
    centers : array (n, 2) or (n, 3)
    radii : array (n,), or one number for all
    field : corners, a Shapely polygon or GeoJSON; in 3D, a lower and an upper corner
    units : the unit of length, such as "m"
    labels : a text for each ball
    ids : a distinct whole number for each ball; by default 0, 1, 2 and so on
    enabled : whether each ball is switched on
    k : how many times the field is to be covered
    walls : each a list of points, or a dictionary with "points" and a "transmission" from 0 to 1
    directions, apertures : the view cones in degrees, one for each ball or for all; NaN for none
    demand : points to cover, as rows of x, y and perhaps a weight
    sites : the places where a plan may put sensors, as rows of x and y
    link : how far apart two sensors may be and still be linked
    types : the sensor types, each a dictionary with a "name" and a "radius", and perhaps a "cost",
        a "purpose", a "color" and the keys of a cone. With a "radio" or a "camera", and a "height"
        and a "tilt", the radius of the type and of its balls is derived.
    sensor_types : for each ball, the name of its type or None
    installed : for each ball, whether it is already there. Plans leave those as they are.
    purpose : count only the sensors whose type has this purpose
    start, end : where an intruder starts, and what it must not reach: each a point, or a Shapely or
        GeoJSON geometry
    heights, tilts : how each ball is mounted, one for each or for all; NaN leaves it to its type
    target_height : the height at which radios and cameras are to give their level
    zones : parts of the field, each a dictionary with a "name", an "area", and a "k" or a
        "required" level of its own
    cell : makes space periodic: a length for each axis, or the lattice vectors as rows. Centers may
        lie outside it. Such a scene has no field, walls or plans.

    Examples
    --------
    >>> Scene([[0, 0], [3, 0]], [1, 2], units="m", labels=["door", "hall"])
    <Scene in 2D with 2 disks>
    """

    __slots__ = ("_inner", "_note", "_timeline")

    def __init__(
        self,
        centers: ArrayLike,
        radii: ArrayLike,
        field: Any = None,
        units: str | None = None,
        labels: Iterable[str] | None = None,
        *,
        ids: ArrayLike | None = None,
        enabled: ArrayLike | None = None,
        k: int | None = None,
        walls: Iterable[Any] | None = None,
        directions: ArrayLike | None = None,
        apertures: ArrayLike | None = None,
        demand: ArrayLike | None = None,
        sites: ArrayLike | None = None,
        link: float | None = None,
        types: Iterable[Mapping[str, Any]] | None = None,
        sensor_types: Iterable[str | None] | None = None,
        installed: ArrayLike | None = None,
        purpose: str | None = None,
        start: Any = None,
        end: Any = None,
        heights: ArrayLike | None = None,
        tilts: ArrayLike | None = None,
        target_height: float | None = None,
        zones: Iterable[Mapping[str, Any]] | None = None,
        cell: ArrayLike | None = None,
    ) -> None:
        balls = InnerScene.of(*checked_balls(centers, radii))
        given = {
            "field": field,
            "units": units,
            "labels": labels,
            "ids": ids,
            "enabled": enabled,
            "k": k,
            "walls": walls,
            "directions": directions,
            "apertures": apertures,
            "demand": demand,
            "sites": sites,
            "link": link,
            "types": types,
            "sensor_types": sensor_types,
            "installed": installed,
            "purpose": purpose,
            "start": start,
            "end": end,
            "heights": heights,
            "tilts": tilts,
            "target_height": target_height,
            "zones": zones,
            "cell": cell,
        }
        self._inner = changed_scene(balls, {name: x for name, x in given.items() if x is not None})
        self._note = ""

    @property
    def centers(self) -> Floats:
        """The centers, as a read-only array (n, d)."""
        return read_only(self._inner.centers)

    @property
    def radii(self) -> Floats:
        """The radii, as a read-only array (n,)."""
        return read_only(self._inner.radii)

    @property
    def ids(self) -> Ints:
        """The ids by which results name the balls, as a read-only array (n,)."""
        return read_only(self._inner.ids)

    @property
    def enabled(self) -> Bools:
        """Whether each ball is switched on, as a read-only array (n,)."""
        return read_only(self._inner.enabled)

    @property
    def labels(self) -> tuple[str, ...]:
        """Each ball's label, which may be empty."""
        return tuple(self._inner.labels)

    @property
    def units(self) -> str | None:
        """The unit of length, if the scene has one."""
        return self._inner.units or None

    @property
    def field(self) -> Any:
        """A Shapely MultiPolygon, a 3D box's two corners, or None. An unusable one raises."""
        field = self._inner.parts.checked("field").field
        return field and (field.shape if isinstance(field, PlaneField) else read_only(field.box))

    @property
    def cell(self) -> Floats | None:
        """The lattice vectors of the periodic cell, as a read-only array (d, d), or None."""
        cell = self._inner.parts.checked("cell").cell
        return read_only(cell.vectors) if cell else None

    @property
    def walls(self) -> list[dict[str, Any]]:
        """A copy of the walls, as the scene file has them. Unusable ones raise."""
        walls = self._inner.parts.checked("walls").walls
        return deepcopy(walls.as_json() or []) if walls else []

    @property
    def directions(self) -> Floats:
        """Which way each ball faces, in degrees anticlockwise from +x, or NaN."""
        return read_only(self._inner.cones.direction)

    @property
    def apertures(self) -> Floats:
        """The full angle of each ball's view cone, in degrees. It is 360 if it has none."""
        return read_only(self._inner.cones.aperture)

    @property
    def heights(self) -> Floats:
        """How high each ball is mounted, by its own setting or its type's, or NaN."""
        return read_only(self._inner.heights)

    @property
    def tilts(self) -> Floats:
        """How many degrees below level each ball looks, or NaN."""
        return read_only(self._inner.tilts)

    @property
    def target_height(self) -> float:
        """The height at which radios and cameras are to give their level."""
        return self._inner.parts.checked("target_height").target_height

    @property
    def zones(self) -> list[dict[str, Any]]:
        """A copy of the zones, as the scene file has them."""
        zones = self._inner.parts.checked("zones").zones
        return deepcopy(zones.as_json() or []) if zones else []

    @property
    def k(self) -> int:
        """How many times the field and the demand are to be covered."""
        return self._inner.parts.checked("k").k

    @property
    def demand(self) -> Floats | None:
        """The points to cover, as a read-only array (m, 3) of x, y and weight, or None."""
        demand = self._inner.parts.checked("demand").demand
        return read_only(np.column_stack([demand.corners, demand.weights])) if demand else None

    @property
    def sites(self) -> Floats | None:
        """The places where a plan may put sensors, as a read-only array (m, 2), or None."""
        sites = self._inner.parts.checked("sites").sites
        return read_only(sites.corners) if sites else None

    @property
    def start(self) -> Any:
        """Where an intruder starts, as a Shapely geometry, or None."""
        start = self._inner.parts.checked("start").start
        return start.shape if start else None

    @property
    def end(self) -> Any:
        """What an intruder must not reach, as a Shapely geometry, or None."""
        end = self._inner.parts.checked("end").end
        return end.shape if end else None

    @property
    def link(self) -> float | None:
        """How far apart two sensors may be and still be linked, if the scene says."""
        return self._inner.parts.checked("link").link

    @property
    def types(self) -> list[dict[str, Any]]:
        """A copy of the sensor types, as the scene file has them. Unusable ones raise."""
        types = self._inner.parts.checked("types").types
        return [deepcopy(versions.without_marks(kind.as_json())) for kind in types.values()]

    @property
    def sensor_types(self) -> tuple[str | None, ...]:
        """The name of each ball's type, or None where it has none."""
        return tuple(kind and kind.name for kind in self._inner.types())

    @property
    def installed(self) -> Bools:
        """Whether each ball is already installed, as a read-only array (n,)."""
        return read_only(self._inner.installed)

    @property
    def purpose(self) -> str | None:
        """The purpose whose sensors alone are counted, if one is chosen."""
        return self._inner.parts.purpose or None

    @property
    def note(self) -> str:
        """How the file was read, such as which columns of a table were used."""
        return self._note

    def replace(self, **changes: Any) -> "Scene":
        """Return a scene with the same number of balls, and the `changes` that are given.

        They are keywords of `Scene`. Everything else is kept, such as a lesson or a motion.

        >>> Scene([[0, 0], [3, 0]], 1).replace(enabled=[True, False])
        <Scene in 2D with 1 disk (1 off)>
        """
        return wrapped(changed_scene(self._inner, changes), self._note)

    def adding(self, centers: ArrayLike, radii: ArrayLike) -> "Scene":
        """Return a scene with more balls, of these `centers` and `radii`, under new ids.

        >>> Scene([[0, 0]], 1, ids=[7]).adding([[3, 0]], 2).ids.tolist()
        [7, 8]
        """
        return wrapped(
            self._inner.adding(InnerScene.of(*checked_balls(centers, radii))), self._note
        )

    def at(self, time: float) -> "Scene":
        """Return a still scene with the balls where the scene's motion has them at a `time`.

        >>> _ = Path("walk.csv").write_text("id,t,x,y\\n1,0,0,0\\n1,10,5,0")
        >>> load("walk.csv", radius=1).at(4).centers.tolist()
        [[2.0, 0.0]]
        """
        # It is kept, since a loop over times would otherwise plan the motion again for each.
        if not hasattr(self, "_timeline"):
            self._timeline = Timeline(self._inner)
        moment = self._timeline.at(checked_length(time, "the time"))
        return wrapped(motion_edits.without_motion(moment), self._note)

    def save(
        self,
        path: FilePath,
        analysis: bool = False,
        *,
        max_dim: int | None = None,
        series: bool = False,
        view: str = "scene",
        bill: bool = False,
        **options: Any,
    ) -> None:
        """Write the scene in any format that `gencech convert` writes. A failure loses nothing.

        Parameters
        ----------
        path : a file whose name ends in .json, .csv, .tsv, .geojson, .svg, .tex or .html
        analysis : whether a .json file also gets the report, the simplices and their witnesses
        max_dim : the highest dimension of those simplices
        series : whether a .csv file gets the motion's figures over time in place of the balls
        view : what a picture shows: "scene", "overlay", "side-by-side" or "barcode"
        bill : whether a .csv file gets the bill of materials
        options : those of a figure: `scale`, `growth`, `layers`, `panes`, `grid`, `annotations`,
            `cursor`, `crop` and `threshold`, as the flags of `gencech convert`

        Examples
        --------
        >>> Scene([[0, 0], [3, 0], [0, 4]], [1, 2, 3]).save("three.svg", view="overlay")
        """
        writing = Writing(
            analysis=bool(analysis),
            max_dim=checked_max_dim(max_dim),
            series=bool(series),
            view=view,
            bill=bool(bill),
            figure=FigureOptions.checked(**options),
        )
        with _disk_errors(path):
            export_scene(self._inner, Path(path), writing)
        notes = [losses_in(self._inner, Path(path), writing)]
        if Path(path).suffix.lower() == ".json":
            notes.append(versions.renaming_note(self._inner))
        for note in filter(None, notes):
            warnings.warn(harmless(note), stacklevel=2)

    def __len__(self) -> int:
        return len(self._inner)

    def __repr__(self) -> str:
        return f"<Scene in {self._inner.dimension}D with {self._inner.count_in_words()}>"

    def _repr_html_(self) -> str:
        return notebook_html(repr(self), self._shown())

    def _shown(self) -> Shown:
        return Shown(self._inner.counted())

    def __reduce__(self) -> tuple[Any, ...]:
        return wrapped, (self._inner, self._note)


def load(
    path: FilePath,
    radius: float | None = None,
    *,
    columns: str | None = None,
    skip_bad_rows: bool = False,
    decimal: str | None = None,
    sheet: str | None = None,
    field: Any = None,
    origin: tuple[float, float] | None = None,
    k: int | None = None,
    crs: Any = None,
    encoding: str | None = None,
    probe: float = 0.0,
    walls: Any = None,
    wall_layers: str | Iterable[str] | None = None,
    wall_units: str | None = None,
    transmission: float | None = None,
    demand: FilePath | None = None,
    sites: FilePath | None = None,
    link: float | None = None,
    add_walls: bool = False,
    underlay_layers: str | Iterable[str] | None = None,
    level: float | None = None,
    periodic: bool | None = None,
    radii: Mapping[str, float] | FilePath | None = None,
    no_water: bool = False,
    frame: int | None = None,
) -> Scene:
    """Read any file that the app opens. The keywords are the options of the commands.

    Parameters
    ----------
    path : a scene file, a table, a map or a molecule
    radius : the radius of balls whose file gives none
    columns : a table's columns in order, as in "id,x,y,r", or by heading, as in "r=Reach"
    skip_bad_rows : whether to leave out the rows that cannot be used, with a warning for each
    decimal : a table's decimal mark, "point" or "comma"
    sheet : the name of a workbook's sheet
    field : a file or a geometry to use in place of the scene's field
    origin : the longitude and latitude of the point (0, 0)
    k : how many times the field is to be covered
    crs : the coordinate system of files that name none, as anything that pyproj accepts
    encoding : the encoding of text that is not Unicode or Windows-1252
    probe : a length to add to every radius
    walls : a DXF or GeoJSON file, or a geometry, to use in place of the scene's walls
    wall_layers : the layers of that file that hold walls; the end of a name is enough
    wall_units : the true unit of a drawing that names a wrong one
    transmission : the share of the range that is left behind a wall whose file gives none
    demand : a table or a map of the points to cover, which may have a column "weight"
    sites : a table or a map of the places where a plan may put sensors
    link : how far apart two sensors may be and still be linked
    add_walls : whether the scene keeps its own walls beside those of `walls`
    underlay_layers : the layers of that file to draw pale beneath the walls, or "*" for all others
    level : the floor to read, where a map has several
    periodic : whether to use the file's cell; by default, for crystals and simulation boxes
    radii : radii by element or type: a dictionary, a text such as "O=1.52,Si=2.1", or its file
    no_water : whether to leave out the waters
    frame : the frame or model to read, from 0

    Returns
    -------
    A `Scene`. What the commands would print as a warning is issued as a `UserWarning`.

    Examples
    --------
    >>> _ = Path("sensors.csv").write_text("name,x,y\\ndoor,0,0\\nhall,3,0")
    >>> load("sensors.csv", radius=2).note
    "Columns used: label from 'name', x, y."
    """
    if decimal not in (None, "point", "comma"):
        raise ValueError(f'decimal must be "point" or "comma", not {decimal!r:.40}')
    if not isinstance(columns, str | None):
        raise ValueError(f'columns must be a text such as "id,x,y,r", not {columns!r:.40}')
    radius = None if radius is None else checked_length(radius, "the radius")
    field = Path(field) if isinstance(field, str | os.PathLike) else field
    field = getattr(field, "__geo_interface__", field)
    if not (field is None or isinstance(field, Path | Mapping)):
        field = as_field(field, None).as_json()
    if not isinstance(encoding, str | None):
        raise ValueError(f'encoding must be a name such as "cp949", not {encoding!r:.40}')
    crs, encoding = crs_name(crs), encoding and checked_encoding(encoding)
    probe = checked_length(probe, "the probe")
    reading = Reading(columns, skip_bad_rows, decimal, sheet, crs, encoding, probe)
    if not isinstance(wall_layers, str | None):
        wall_layers = ",".join(map(str, wall_layers))
    if not isinstance(underlay_layers, str | None):
        underlay_layers = ",".join(map(str, underlay_layers))
    if wall_units is not None and lengths.ratio(str(wall_units), "m") is None:
        raise ValueError(f"{wall_units!r:.20} is not a unit of length, such as m, mm, in or ft")
    if transmission is not None:
        transmission = checked_transmission(checked_length(transmission, "the transmission"))
    reading = reading._replace(
        wall_layers=wall_layers,
        wall_units=wall_units,
        transmission=transmission,
        underlay_layers=underlay_layers,
        add_walls=bool(add_walls),
        level=None if level is None else decimals.parse(str(level), "the level"),
        periodic=None if periodic is None else bool(periodic),
        radii=None if radii is None else checked_radii(radii),
        no_water=bool(no_water),
        frame=None if frame is None else checked_frame(frame),
    )
    more = Additions(
        field,
        Path(walls)
        if isinstance(walls, str | os.PathLike)
        else getattr(walls, "__geo_interface__", walls),
        None if demand is None else Path(demand),
        None if sites is None else Path(sites),
        origin=checked_origin(origin),
        k=None if k is None else checked_k(k),
        link=None if link is None else checked_length(link, "the link range"),
    )
    with _disk_errors(path):
        scene, note, doubts = load_file(Path(path), radius, reading, more)
    for doubt in doubts:
        warnings.warn(harmless(f"{path}: {doubt}"), stacklevel=2)
    return wrapped(scene, note)


def analyze(scene: Scene, purpose: str | None = None) -> dict[str, Any]:
    """Find a scene's holes, Betti numbers and simplex counts, and the gaps in its field.

    Parameters
    ----------
    scene : a `Scene`
    purpose : count only the sensors whose type has this purpose; by default, the scene's choice.
        "" counts them all.

    Returns
    -------
    The dictionary that `gencech analyze --json` prints, in which balls go by their ids.

    Examples
    --------
    >>> report = analyze(Scene([[0, 0], [3, 0], [0, 4]], [1, 2, 3]))
    >>> report["betti"], report["rips_betti"], report["holes"][0]["balls"]
    ([1, 1], [1, 0], [0, 1, 2])
    """
    if not isinstance(scene, Scene):
        raise ValueError(f"analyze takes a Scene, such as load() returns, not {scene!r:.40}")
    if scene._inner.bare_note:
        warnings.warn(scene._inner.bare_note, stacklevel=2)
    report = _analysis.report_of(scene._inner.for_purpose(purpose and str(purpose)))
    return report | {"note": scene.note} if scene.note else report


def wrapped(inner: InnerScene, note: str) -> Scene:
    scene = Scene.__new__(Scene)
    scene._inner, scene._note = inner, note
    return scene


@contextmanager
def _disk_errors(path: FilePath) -> Iterator[None]:
    """The commands show a failure of the disk as a message, but a script expects the OSError."""
    try:
        yield
    except SceneError as error:
        if isinstance(cause := error.__cause__, OSError):
            # The failure may have been with the temporary file that stands in for the target.
            is_own = not cause.filename or Path(cause.filename).name.startswith(".gencech-")
            name = os.fspath(path) if is_own else cause.filename
            raise OSError(cause.errno, cause.strerror, name) from None
        raise
