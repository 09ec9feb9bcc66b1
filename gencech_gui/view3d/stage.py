"""The 3D layers: one actor each, refilled only when what they show has changed."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pyvista as pv
from vtkmodules.vtkCommonCore import vtkInformation
from vtkmodules.vtkCommonDataModel import vtkPlane
from vtkmodules.vtkRenderingCore import vtkLight, vtkTexture
from vtkmodules.vtkRenderingOpenGL2 import vtkOpenGLActor

from gencech._analysis import shapes
from gencech._analysis.lens import FIELD_OF_VIEW, Lens
from gencech._analysis.snapshot import Holes, Plane, Section, Simplices, Snapshot, Survey
from gencech._scene.decimals import round_step
from gencech._scene.field import Field
from gencech._scene.scene import Scene
from gencech._types import Floats
from gencech_gui.canvas2d.frame import Detail
from gencech_gui.interaction.state import Look
from gencech_gui.theme import Theme
from gencech_gui.view3d.actors import (
    BALL_SHADER,
    DOT_SHADER,
    RING_SHADER,
    WITNESS_SHADER,
    Cells,
    Splats,
    rgb,
    rgba,
)
from gencech_gui.view3d.section import SQUARE, paint_section

# With more simplices than this, faces and witnesses are left out while the view moves.
_BUSY = 600
# With more than this they are always left out: a frame would take seconds.
_OVERWHELMING = 300_000
# With more balls than this, a moving view shows only the balls and the voids.
_CROWDED = 1500
# Actors that go on and off with a layer.
_PARTS = {"disks": "cut", "holes": "specks"}


@cache
def _unit_sphere() -> Floats:
    sphere = pv.Icosphere(nsub=3)
    triangles: Floats = sphere.points[sphere.regular_faces].astype(float)
    return triangles


def _actors_to_show(
    scene: Scene, simplices: Simplices | None, lens: Lens, look: Look, moving: bool
) -> set[str]:
    shown = {"floor", "centres", "section", *look.layers}
    shown |= {part for layer, part in _PARTS.items() if layer in look.layers}
    listed = sum(len(level.rows) for level in simplices.levels) if simplices else 0
    if Detail.of(scene, lens) is Detail.COARSE:
        shown -= {"witnesses", "rips"}
        if len(scene) > _CROWDED:
            shown -= {"centres", "tunnels"}
    if listed > (_BUSY if moving else _OVERWHELMING):
        shown -= {"triangles", "higher", "witnesses", "rips", "cut"}
    if moving and len(scene) > _CROWDED:
        shown -= {"edges", "tunnels", "centres"}
    return shown


class Stage:
    """Actors get coordinates relative to the scene's own origin and size: OpenGL has 32 bits."""

    def __init__(self, plotter: Any) -> None:
        self._plotter, self._renderer = plotter, plotter.renderer
        # In drawing order. Blending in this order keeps the voids on top, and costs far
        # less than order-independent transparency does in software.
        self.layers: dict[str, Any] = {
            "floor": Cells(),
            "field": Cells(),
            "disks": Splats(BALL_SHADER),
            "cut": Cells(),
            "triangles": Cells(),
            "higher": Cells(),
            "rips_fill": Cells(),
            "edges": Cells(),
            "rips": Cells(),
            "witnesses": Splats(WITNESS_SHADER),
            "holes": Cells(lit=True),
            "tunnels": Cells(),
            "gaps": Splats(DOT_SHADER),
            "specks": Splats(RING_SHADER),
            "centres": Splats(DOT_SHADER),
            "section": Cells(),
        }
        self._renderer.SetUseOIT(False)
        for layer in self.layers.values():
            layer.actor.ForceTranslucentOn()
            self._renderer.AddActor(layer.actor)
        # Only the voids write depth, so that their near walls hide their far ones.
        keys = vtkInformation()
        keys.Set(vtkOpenGLActor.GLDepthMaskOverride(), 1)
        self.layers["holes"].actor.SetPropertyKeys(keys)
        self.layers["cut"].style.BackfaceCullingOn()
        self._renderer.remove_all_lights()
        light = vtkLight()
        light.SetLightTypeToCameraLight()
        light.SetPosition(-0.35, 0.5, 1)
        self._renderer.AddLight(light)
        self._clip = vtkPlane()
        # One texture for good: a discarded one would free its OpenGL memory at any moment.
        self._texture = vtkTexture()
        self._texture.InterpolateOn()
        self._texture.RepeatOff()
        self._texture.SetColorModeToDirectScalars()
        self._theme: Theme | None = None
        self._still_lens = Lens()
        self.restart(Scene.empty(3))

    def restart(self, scene: Scene) -> None:
        self._origin = scene.centers.mean(axis=0) if len(scene) else np.zeros(3)
        self._unit = scene.typical_radius
        self._filled: dict[str, tuple[object, ...]] = {}

    def show(
        self,
        scene: Scene,
        snapshot: Snapshot,
        lens: Lens,
        look: Look,
        *,
        moving: bool = False,
        resolution: float = 1.0,
    ) -> None:
        """`resolution` is the number of rendered pixels to each of the lens's."""
        simplices, holes, section = snapshot.simplices, snapshot.holes, snapshot.section
        plane, theme = section.plane if section else None, look.theme
        if simplices is not None and not simplices.levels:
            simplices = None
        shown = _actors_to_show(scene, simplices, lens, look, moving)
        floor = look.work_height, *self._floor_extent(scene)
        fills: dict[str, tuple[Callable[..., None], *tuple[object, ...]]] = {
            "floor": (self._floor, floor),
            "field": (self._field, scene.site.field),
            "gaps": (self._gaps, snapshot.survey, plane, theme),
            "disks": (self._balls, scene, plane, theme),
            "cut": (self._cut_balls, plane, scene),
            "centres": (self._centres, scene, plane, theme),
            "edges": (self._edges, simplices),
            "triangles": (self._triangles, simplices),
            "higher": (self._tetrahedra, simplices),
            "rips_fill": (self._rips_fill, simplices),
            "rips": (self._rips, simplices),
            "witnesses": (self._witnesses, simplices, plane, theme),
            "holes": (self._voids, holes),
            "tunnels": (self._tunnels, holes, theme),
            "specks": (self._specks, holes, plane, theme, lens.scale),
            "section": (self._section, section, look, 400 if moving else 800),
        }
        for name, (fill, *sources) in fills.items():
            visible = name in shown and sources[0] is not None
            self.layers[name].actor.SetVisibility(visible)
            if visible and self._filled.get(name) != tuple(sources):
                self._filled[name] = tuple(sources)
                fill(self.layers[name], *sources)
        self._dress(theme, len(scene), lens, resolution, moving)
        self._cut(plane)
        self._aim(lens, scene)

    def _local(self, points: Floats) -> Floats:
        local: Floats = (points - self._origin) / self._unit
        return local

    def _floor_extent(self, scene: Scene) -> tuple[float, ...]:
        box = self._origin + np.array([[-3], [3]]) * self._unit
        if len(scene):
            low, high = scene.box()
            box = np.array([np.minimum(box[0], low), np.maximum(box[1], high)])
        step = round_step(max((box[1] - box[0])[:2].max() / 6, 1e-12 * np.abs(box).max()))
        return step, *(np.rint(box / step) * step).ravel().tolist()

    def _floor(self, layer: Cells, floor: tuple[float, ...]) -> None:
        height, step, *box = floor
        layer.show(self._local(shapes.floor_grid(np.reshape(box, (2, 3)), height, step)))

    def _balls(self, layer: Splats, scene: Scene, plane: Plane | None, theme: Theme) -> None:
        if plane is not None:
            scene = scene.taking(plane.beyond(scene.centers) <= -scene.radii)
        # The more balls lie behind one another, the fainter each.
        alpha = round(255 * min(1.0, (30 / max(len(scene), 1)) ** 0.3))
        colours = np.where(
            scene.enabled[:, None], rgba(theme.rim, alpha), rgba(theme.muted, alpha // 3)
        )
        for colour, typed in scene.by_colour().items():
            colours[typed & scene.enabled] = rgba(colour, alpha)
        layer.show(self._local(scene.centers), scene.radii / self._unit, colours)

    def _field(self, layer: Cells, field: Field) -> None:
        layer.show(self._local(field.edges))

    def _gaps(self, layer: Splats, survey: Survey, plane: Plane | None, theme: Theme) -> None:
        dots = np.empty((0, 3)) if survey.dots is None else survey.dots
        kept = slice(None) if plane is None else plane.beyond(dots) <= 0
        layer.show(self._local(dots[kept]), 1.0, rgba(theme.gap, 200))

    def _cut_balls(self, layer: Cells, plane: Plane, scene: Scene) -> None:
        """A flat mark cannot be cut, so the balls that the plane meets are real spheres."""
        cut = scene.taking(scene.enabled & (np.abs(plane.beyond(scene.centers)) < scene.radii))
        sphere = _unit_sphere()[:, ::-1] if len(cut) <= 60 else np.empty((0, 3, 3))
        corners = cut.centers[:, None, None] + cut.radii[:, None, None, None] * sphere
        layer.show(self._local(corners.reshape(-1, 3, 3)))

    def _centres(self, layer: Splats, scene: Scene, plane: Plane | None, theme: Theme) -> None:
        if plane is not None:
            scene = scene.taking(plane.beyond(scene.centers) <= 0)
        colours = np.where(scene.enabled[:, None], rgba(theme.text), rgba(theme.muted, 110))
        layer.show(self._local(scene.centers), 1.0, colours)

    def _edges(self, layer: Cells, simplices: Simplices) -> None:
        layer.show(self._local(simplices.balls[simplices.levels[0].rows, :3]))

    def _triangles(self, layer: Cells, simplices: Simplices) -> None:
        layer.show(self._local(simplices.balls[simplices.levels[1].rows, :3]))

    def _tetrahedra(self, layer: Cells, simplices: Simplices) -> None:
        layer.show(self._local(simplices.balls[shapes.faces_of(simplices.levels[2].rows, 3), :3]))

    def _rips_fill(self, layer: Cells, simplices: Simplices) -> None:
        layer.show(self._local(shapes.rips_faces(simplices)))

    def _rips(self, layer: Cells, simplices: Simplices) -> None:
        layer.show(self._local(shapes.rips_dashes(simplices)))

    def _witnesses(
        self, layer: Splats, simplices: Simplices, plane: Plane | None, theme: Theme
    ) -> None:
        points = np.concatenate([level.points for level in simplices.levels])
        colours = np.tile(rgba(theme.witness), (len(points), 1))
        colours[:, 3] -= 16 * np.concatenate([level.origins[:, 0] for level in simplices.levels])
        kept = slice(None) if plane is None else plane.beyond(points) <= 0
        layer.show(self._local(points[kept]), 1.0, colours[kept])

    def _voids(self, layer: Cells, holes: Holes) -> None:
        assert holes.walls is not None
        layer.show(self._local(holes.walls[0]))

    def _tunnels(self, layer: Cells, holes: Holes, theme: Theme) -> None:
        layer.show(self._local(shapes.tunnel_edges(holes)[0]))
        layer.colour(theme.hole, 1.0 if len(holes.tunnels) <= 12 else 0.6)

    def _specks(
        self, layer: Splats, holes: Holes, plane: Plane | None, theme: Theme, scale: float
    ) -> None:
        """A void too small to see still counts, so ring it."""
        low, high = holes.boxes.swapaxes(0, 1)
        middles = (low + high)[(high - low).max(axis=1) < 12 / scale] / 2
        kept = slice(None) if plane is None else plane.beyond(middles) <= 0
        layer.show(self._local(middles[kept]), 8 / scale / self._unit, rgba(theme.hole))

    def _section(self, layer: Cells, section: Section, look: Look, side: int) -> None:
        if not len(section.scene):
            layer.show(np.empty((0, 3, 3)))
            return
        picture, corners = paint_section(section, look, side)
        layer.show(self._local(corners), SQUARE)
        self._texture.SetInputData(picture)
        layer.actor.SetTexture(self._texture)

    def _dress(self, theme: Theme, balls: int, lens: Lens, resolution: float, moving: bool) -> None:
        layers, few = self.layers, balls <= 60
        if theme != self._theme:
            self._theme = theme
            self._renderer.SetBackground(*rgb(theme.canvas))
            self._axes = self._plotter.add_axes(
                color=theme.muted, viewport=(0, 0, 0.14, 0.18), **_axis_colours(theme)
            )
        faint = 1.0 if balls <= _CROWDED else 0.3
        layers["floor"].colour(theme.border)
        layers["field"].colour(theme.text)
        layers["edges"].colour(theme.edge, 0.7 if few else 0.4 * faint)
        layers["rips"].colour(theme.rips)
        layers["rips_fill"].colour(theme.rips, 0.3 if balls <= 12 else 0.16)
        layers["cut"].colour(theme.rim, 0.18)
        layers["triangles"].colour(
            theme.depths[1], 0.26 if balls <= 12 else 0.16 if few else 0.1 * faint
        )
        layers["higher"].colour(
            theme.depths[3], 0.26 if balls <= 12 else 0.11 if few else 0.06 * faint
        )
        layers["holes"].colour(theme.hole)
        widths = {
            "edges": 1.6 if balls <= 20 else 1,
            "rips": 2 if balls <= 20 else 1,
            "tunnels": 3.5 if few else 1,
        }
        for name, width in widths.items():
            layers[name].style.SetLineWidth(max(width * resolution, 1) if few or not moving else 1)
        for name, pixels in (("centres", 3.6), ("witnesses", 5.5), ("gaps", 2.4)):
            size = pixels * (1 if balls <= 20 else 0.72 if few else 0.6) / lens.scale / self._unit
            layers[name].mapper.SetScaleFactor(size)
        self._renderer.SetUseFXAA(not moving)
        # The axes cost a sixth of a frame, and tell nothing new unless the camera moves.
        if not moving:
            self._still_lens = lens
        self._axes.SetVisibility(not moving or lens != self._still_lens)

    def _cut(self, plane: Plane | None) -> None:
        if plane is not None:
            # Just behind the section's own face, so that the two do not flicker.
            normal = np.eye(3)[plane.axis] * (-1 if plane.keeps_lower else 1)
            self._clip.SetNormal(*normal)
            self._clip.SetOrigin(*(self._local(np.full(3, plane.position)) + 2e-3 * normal))
        for name in ("edges", "rips", "cut", "triangles", "higher", "tunnels", "holes"):
            mapper = self.layers[name].mapper
            if (plane is not None) != (mapper.GetNumberOfClippingPlanes() > 0):
                mapper.RemoveAllClippingPlanes()
                if plane is not None:
                    mapper.AddClippingPlane(self._clip)

    def _aim(self, lens: Lens, scene: Scene) -> None:
        camera = self._renderer.GetActiveCamera()
        focus, distance = self._local(np.array(lens.focus)), lens.distance / self._unit
        box = self._local(scene.box()) if len(scene) else np.zeros((2, 3))
        if scene.site.field:
            box = np.vstack([box, self._local(scene.site.field.box)])
        reach = 3 * float(np.linalg.norm(np.abs(box - focus).max(axis=0))) + 20 + distance
        if not lens.perspective:
            distance = 2 * reach
        camera.SetParallelProjection(not lens.perspective)
        camera.SetParallelScale(lens.height / 2 / lens.scale / self._unit)
        camera.SetViewAngle(FIELD_OF_VIEW)
        camera.SetFocalPoint(*focus)
        camera.SetPosition(*(focus - distance * lens.axes[2]))
        camera.SetViewUp(*lens.axes[1])
        camera.SetClippingRange(0.02 * distance, distance + reach)


def _axis_colours(theme: Theme) -> dict[str, str]:
    """Letters tell the axes apart; red and green already mean other things."""
    return dict.fromkeys(("x_color", "y_color", "z_color"), theme.accent)
