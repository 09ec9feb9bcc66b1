"""A picture that says where it lies: a GeoTIFF, or a picture with a world file."""

import base64
import warnings
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np

from gencech._base import Floats, SceneError
from gencech._formats.disk import naming, read_bytes
from gencech._lazy import Deferred, pillow
from gencech._scene import (
    UNKNOWN,
    CoordinateSystem,
    FloorPlan,
    Reconciled,
    Scene,
    with_points,
)

rasterio = Deferred("rasterio")
# Other drivers may follow links to other files, or to servers.
_DRIVERS = {".tif": "GTiff", ".tiff": "GTiff", ".png": "PNG", ".jpg": "JPEG", ".jpeg": "JPEG"}
_DRIVERS |= {".bmp": "BMP", ".gif": "GIF"}
_LONGEST_SIDE, _MESH = 4000, 8


def load_backdrop(scene: Scene, path: Path) -> Reconciled | None:
    """Put a picture in its place behind a scene. Return None if it does not say where that is."""
    if (driver := _DRIVERS.get(path.suffix.lower())) is None:
        return None
    with naming(path), warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        try:
            source = rasterio.open(path.resolve(), driver=driver)
        except rasterio.errors.RasterioIOError:
            return None  # The usual reader of pictures says what is wrong with it.
        with source:
            if source.transform.is_identity:
                return None
            scene, note, doubts, places = _placed(scene, source, path)
            try:
                picture = _as_rgba(source)
            except rasterio.errors.RasterioIOError:
                raise SceneError("the picture is damaged") from None
    plan = _upright(picture, places)
    return Reconciled(
        scene.with_parts(floor_plan=plan),
        f"{path.name} was put in its place. {note}".strip(),
        doubts,
    )


def _placed(scene: Scene, source: Any, path: Path) -> tuple[Scene, str, tuple[str, ...], Floats]:
    """Bring a mesh over the picture into the scene, by the rules that any other points follow."""
    system, beside = UNKNOWN, path.with_suffix(".prj")
    if source.crs:
        system = CoordinateSystem.named(source.crs.to_string())
    elif beside.is_file():
        system = CoordinateSystem.named(read_bytes(beside, 1 << 16).decode("utf-8-sig", "replace"))
    matrix = np.reshape(source.transform[:6], (2, 3))
    points = _mesh() * (source.width, source.height) @ matrix[:, :2].T + matrix[:, 2]
    (scene, note, doubts), places = with_points(scene, points, system, "the picture's corners")
    return scene, note, doubts, places


def _mesh() -> Floats:
    """Points over the picture, as shares of its width and height."""
    return np.argwhere(np.ones((_MESH + 1, _MESH + 1))) / _MESH


def _as_rgba(source: Any) -> Any:
    shrink = min(_LONGEST_SIDE / max(source.shape), 1)
    shape = tuple(max(round(side * shrink), 1) for side in source.shape)
    mask = source.read_masks(1, out_shape=shape)
    if source.colorinterp[0].name == "palette":
        table = np.zeros((65536, 4), np.uint8)
        for index, colour in source.colormap(1).items():
            table[index] = colour
        return pillow.fromarray(np.dstack([table[source.read(1, out_shape=shape), :3], mask]))
    bands = source.read([1, 2, 3] if source.count > 2 else [1, 1, 1], out_shape=(3, *shape))
    if bands.dtype != np.uint8:  # Heights and raw counts have no white of their own.
        known = bands[:, mask > 0]
        low, high = np.nanpercentile(known, (1, 99)) if known.size else (0, 1)
        bands = np.nan_to_num(np.interp(bands, (low, high), (0, 255))).astype(np.uint8)
    return pillow.fromarray(np.dstack([*bands, mask]))


def _upright(picture: Any, places: Floats) -> FloorPlan:
    """Turn and bend the picture so that its sides follow the scene's axes."""
    box = np.array([places.min(axis=0), places.max(axis=0)])
    sides = np.ptp(box, axis=0)
    if not sides.min() > 0:
        raise SceneError("the picture's world file gives it no size")
    size = np.maximum(
        np.round(sides / sides.max() * min(1.2 * max(picture.size), _LONGEST_SIDE)), 1
    )

    def terms(shares: Floats) -> Floats:
        x, y = shares.T
        return np.column_stack([x**i * y**j for i in range(4) for j in range(4 - i)])

    shares = (places - (box[0, 0], box[1, 1])) / sides * (1, -1)
    to_source = np.linalg.lstsq(terms(shares), _mesh() * picture.size, rcond=None)[0]
    tiles = []
    for corner in np.argwhere(np.ones((_MESH, _MESH))):
        (left, top), (right, bottom) = (np.array([corner, corner + 1]) * size / _MESH).round()
        quad = np.array([(left, top), (left, bottom), (right, bottom), (right, top)]) / size
        if right > left and bottom > top:
            tile = tuple(map(int, (left, top, right, bottom)))
            tiles.append((tile, (terms(quad) @ to_source).ravel().tolist()))
    upright = picture.transform(
        tuple(map(int, size)), pillow.Transform.MESH, tiles, pillow.Resampling.BILINEAR
    )
    upright.save(buffer := BytesIO(), "PNG", compress_level=3)
    url = f"data:image/png;base64,{base64.b64encode(buffer.getvalue()).decode()}"
    return FloorPlan(url, (float(box[0, 0]), float(box[0, 1])), float(sides[0]), locked=True)
