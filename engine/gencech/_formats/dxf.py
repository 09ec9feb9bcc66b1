"""CAD drawings: the lines of a DXF file, layer by layer."""

import logging
from collections.abc import Iterable, Iterator
from io import BytesIO
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, Progress, SceneError, no_progress
from gencech._lazy import dxf_loader, dxf_path, dxf_recover, ezdxf

# The codes of the header's $INSUNITS.
_UNITS = {1: "in", 2: "ft", 3: "mi", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 21: "ft"}
_CURVES = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "SOLID", "TRACE"}
_MOST_ENTITIES, _DEEPEST = 2_000_000, 32
# A curve is followed to within this share of its own size.
_FLATNESS = 1 / 500


class Drawing(NamedTuple):
    layers: dict[str, list[Floats]]  # The polylines on each layer that has any.
    units: str


def is_dxf(data: bytes, suffix: str) -> bool:
    return suffix in (".dxf", ".dwg")


def read_dxf(data: bytes, progress: Progress = no_progress) -> Drawing:
    if data.startswith(b"AC10"):
        raise SceneError("this is a DWG drawing; save it as DXF")
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    layers: dict[str, list[Floats]] = {}
    try:
        if data.startswith(b"AutoCAD Binary DXF"):
            document = ezdxf.document.Drawing.load(dxf_loader.binary_tags_loader(data))
        else:
            document = dxf_recover.read(BytesIO(data))[0]
        model, seen = document.modelspace(), count()
        for number, top in enumerate(model):
            for layer, entity in _within_blocks([top], "0", 0):
                progress(number / len(model))
                if next(seen) > _MOST_ENTITIES:
                    raise SceneError(f"it has more than the limit of {_MOST_ENTITIES:,} entities")
                if entity.dxftype() in _CURVES and (line := _polyline(entity)) is not None:
                    layers.setdefault(layer, []).append(line)
    except SceneError:
        raise
    except (ezdxf.DXFError, ArithmeticError, LookupError, TypeError, ValueError) as error:
        raise SceneError(f"not a readable DXF drawing ({error!s:.100})") from None
    if not layers:
        raise SceneError("no lines can be read in this drawing")
    return Drawing(dict(sorted(layers.items())), _UNITS.get(document.units, ""))


def _within_blocks(entities: Iterable[Any], outer: str, depth: int) -> Iterator[tuple[str, Any]]:
    """Yield each entity with its layer. One on layer 0 of a block has that of the block."""
    if depth > _DEEPEST:
        raise SceneError("a block of the drawing contains itself")
    for entity in entities:
        layer = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        layer = outer if layer == "0" else layer
        yield layer, entity
        if entity.dxftype() == "MLINE":
            yield from _within_blocks(entity.virtual_entities(), layer, depth + 1)
        elif entity.dxftype() == "INSERT" and entity.block() is not None:
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _within_blocks(copy.virtual_entities(), layer, depth + 1)


def _polyline(entity: Any) -> Floats | None:
    if entity.dxftype() == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline):
        return None
    path = dxf_path.make_path(entity)
    points = np.array([point.xyz for point in path.control_vertices()]).reshape(-1, 3)[:, :2]
    if len(points) < 2 or not np.ptp(points, axis=0).any():
        return None
    if not np.abs(points).max() < 1e100:
        raise SceneError(f"a {entity.dxftype()} on layer {entity.dxf.layer!r:.40} is not finite")
    if path.has_curves:
        flatness = _FLATNESS * min(
            np.ptp(points, axis=0).max(),
            4 * np.median(np.hypot(*np.diff(points, axis=0).T)) or np.inf,
        )
        points = np.array([point.xyz for point in path.flattening(flatness)])[:, :2]
    return points
