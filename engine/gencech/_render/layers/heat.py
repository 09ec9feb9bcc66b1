"""The best level of the radios or the cameras, in bands."""

from collections.abc import Iterator

from gencech._render.layer import Layer, Swatch
from gencech._render.layers.field import field_rings
from gencech._render.shapes import Area, Bands, Group, Shape, Style, rectangle
from gencech._render.theme import Theme
from gencech._render.tile import Tile
from gencech._render.view import COVERAGE
from gencech._scene import CAMERA, DENSITY_MARKS, Requirement, Scene, level_in_words, requirement_of
from gencech._snapshot import band_floors


def opacity_over(scene: Scene) -> float:
    """A picture's room names must stay legible beneath it."""
    return 0.6 if scene.parts.floor_plan else 0.8


def band_key(requirement: Requirement, theme: Theme) -> list[tuple[str, str]]:
    """Return the colour and the name of each band, weakest first."""
    floors, key = band_floors(requirement), []
    uses = {least: use for use, least in DENSITY_MARKS.items() if requirement.kind == CAMERA}
    for colour, floor in zip(theme.levels[-len(floors) :], floors, strict=True):
        name = f"{uses.get(floor, '').capitalize()} {level_in_words(requirement.kind, floor)}"
        key.append((colour, name.strip() + (" (required)" if floor == requirement.level else "")))
    return key


def _bands(tile: Tile) -> Iterator[Shape]:
    if (heat := tile.snapshot.heat) and heat.requirement == requirement_of(tile.scene):
        (left, bottom), (right, top) = tile.pixels(heat.grid.box).tolist()
        colours = tuple(colour for colour, _ in band_key(heat.requirement, tile.theme))
        rect, classes = (left, top, right - left, bottom - top), heat.bands.reshape(heat.grid.shape)
        yield Group(
            "bands", [Bands(rect, classes, colours, opacity_over(tile.scene))], field_rings(tile)
        )


def _swatch(theme: Theme, dimension: int) -> Swatch:
    return [
        Area([rectangle(2 + 4 * step, 3, 6 + 4 * step, 17)], Style(fill=colour))
        for step, colour in enumerate(theme.levels[1:])
    ]


HEAT = Layer(
    "heat",
    ("Heat map", ""),
    "The best signal level or pixel density at each point",
    plane={11: _bands},
    swatch=_swatch,
    needs="heat",
    is_asked_for=True,
    replaces=("depth", "disks", "holes"),
    offered_in=(COVERAGE,),
    shown_in=(COVERAGE,),
    from_afar=True,
    applies=lambda scene: scene.parts.has_sheets and requirement_of(scene.counted()),
)
