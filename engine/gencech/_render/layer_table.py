"""The table of layers, and what is drawn from it."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from gencech._base import Floats
from gencech._render.layers.aims import AIMS
from gencech._render.layers.cell import CELL
from gencech._render.layers.centers import CENTERS
from gencech._render.layers.depth import DEPTH
from gencech._render.layers.disks import DISKS
from gencech._render.layers.edges import EDGES
from gencech._render.layers.exposure import EXPOSURE
from gencech._render.layers.faces import HIGHER, TRIANGLES
from gencech._render.layers.field import FIELD
from gencech._render.layers.filled import FILLED
from gencech._render.layers.floor_plan import FLOOR_PLAN
from gencech._render.layers.gaps import GAPS
from gencech._render.layers.grid import GRID
from gencech._render.layers.heat import HEAT
from gencech._render.layers.holes import HOLES, HOLES_BELOW
from gencech._render.layers.intruder import INTRUDER
from gencech._render.layers.labels import LABELS
from gencech._render.layers.rips import RIPS_FILL, RIPS_ONLY
from gencech._render.layers.section import SECTION
from gencech._render.layers.service import DEMAND, LINKS, SITES
from gencech._render.layers.tunnels import TUNNELS
from gencech._render.layers.underlay import UNDERLAY
from gencech._render.layers.walls import WALLS
from gencech._render.layers.weak_spots import WEAK_SPOTS
from gencech._render.layers.witnesses import WITNESSES
from gencech._render.layers.zones import ZONES
from gencech._render.shapes import Group, Shape, enlarged
from gencech._render.solids import Solid, Space
from gencech._render.tile import Tile
from gencech._render.view import Display, View, teaches_intruders
from gencech._scene import Scene
from gencech._snapshot import Snapshot

# In the legend's order. Those with no title come last.
_ROWS = (
    *(
        FLOOR_PLAN,
        UNDERLAY,
        WALLS,
        FIELD,
        CELL,
        ZONES,
        HEAT,
        DEPTH,
        GAPS,
        WEAK_SPOTS,
        DEMAND,
        SITES,
        LINKS,
    ),
    *(
        DISKS,
        EXPOSURE,
        EDGES,
        TRIANGLES,
        HIGHER,
        WITNESSES,
        HOLES,
        TUNNELS,
        RIPS_ONLY,
        LABELS,
        INTRUDER,
    ),
    *(GRID, CENTERS, AIMS, SECTION, HOLES_BELOW, RIPS_FILL, FILLED),
)
_CROWDING, _MOST_WITH_ALL_LAYERS = (EDGES, TRIANGLES, HIGHER, WITNESSES, TUNNELS, RIPS_ONLY), 150
LAYERS = {layer.name: layer for layer in _ROWS}


def usual_layers(preset: str) -> frozenset[str]:
    return frozenset(name for name, layer in LAYERS.items() if preset in layer.shown_in)


def crowding_layers(scene: Scene) -> frozenset[str]:
    """Return the layers that start switched off, because in this scene they would be a thicket."""
    is_dense = scene.dimension == 3 and len(scene) > _MOST_WITH_ALL_LAYERS
    return frozenset(each.name for each in _CROWDING if is_dense)


def asked_layers(scene: Scene) -> frozenset[str]:
    """Return the layers that are usually off, but that this scene is about."""
    parts = scene.parts
    is_asked = parts.plane_field and (parts.start or teaches_intruders(scene))
    return frozenset([INTRUDER.name] if is_asked else [])


def drawn_layers(names: frozenset[str], scene: Scene) -> frozenset[str]:
    """Leave out the layers whose place another takes in the plane."""
    for layer in (INTRUDER, HEAT):
        if layer.name in names:
            names -= set(layer.replaces) if layer.applies(scene) else {layer.name}
    return names


def needed_parts(display: Display) -> frozenset[str]:
    """Return the parts of the snapshot that a display needs, whichever layers are toggled."""
    offered = (layer for layer in LAYERS.values() if any(layer.titles) and not layer.is_asked_for)
    needs = {layer.needs for layer in offered if display.preset in layer.offered_in}
    return frozenset(needs - {""}) | visible_parts(display)


def visible_parts(display: Display) -> frozenset[str]:
    """Return those of them that are drawn at present."""
    needs = {LAYERS[name].needs for name in display.layers}
    return frozenset(needs | {"comparison"} if display.comparing else needs) - {""}


def plane_shapes(tile: Tile) -> Iterator[Group]:
    """Draw one rectangle of a 2D view, from the bottom up."""
    for name, draw in _plane_order(drawn_layers(tile.display.layers, tile.scene), tile.is_distant):
        yield Group(name, [enlarged(shape, tile.display.type_scale) for shape in draw(tile)])


@lru_cache(maxsize=32)
def _plane_order(names: frozenset[str], distant: bool) -> list[tuple[str, Any]]:
    shown = [LAYERS[name] for name in names if LAYERS[name].from_afar or not distant]
    passes = {(height, each.name): draw for each in shown for height, draw in each.plane.items()}
    return [(name, passes[height, name]) for height, name in sorted(passes)]


def space_solids(space: Space) -> dict[tuple[int, str], Solid]:
    """Return what a 3D view shows, by height and layer."""
    shown = (LAYERS[name] for name in space.display.layers)
    solids = {
        (height, each.name): draw(space) for each in shown for height, draw in each.space.items()
    }
    scale = space.display.type_scale
    return {place: x._replace(size=x.size * scale) for place, x in solids.items() if x}


def shapes_over_space(view: View) -> list[Shape]:
    """Return what is drawn flat over a 3D picture, to stay sharp."""
    shown = (layer.over_space for name, layer in LAYERS.items() if name in view.display.layers)
    return [shape for draw in shown if draw for shape in draw(view)]


def dirty_boxes(before: Snapshot, view: View) -> list[tuple[Floats | None, int]]:
    """Return where a 2D view differs since an earlier snapshot, each with a margin in pixels."""
    reaches: dict[tuple[str, Any], int] = {}
    for layer in (LAYERS[name] for name in view.display.layers):
        if layer.needs and layer.plane:
            key = layer.needs, layer.dirty
            reaches[key] = max(reaches.get(key, 0), round(layer.reach * view.display.type_scale))
    boxes: list[tuple[Floats | None, int]] = []
    for (part, dirty), reach in reaches.items():
        old, new = getattr(before, part), getattr(view.snapshot, part)
        if new is not None and new is not old:
            boxes += [(box, reach) for box in (dirty(old, new) if old else [None])]
    return boxes
