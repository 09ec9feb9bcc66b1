"""Show the layers' solids in VTK: one actor each, refilled only when what it shows has changed."""

from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPlane
from vtkmodules.vtkRenderingCore import vtkLight

from gencech._base import Floats
from gencech._render import (
    FIELD_OF_VIEW,
    Camera,
    Solid,
    SolidKind,
    Space,
    Theme,
    View,
    space_solids,
)
from gencech._scene import Scene
from gencech._snapshot import Plane
from gencech_gui.views.view3d.actors import SHADERS, Mesh, Splats, rgb


class Stage:
    """Actors get coordinates relative to the scene's own origin and size: OpenGL has 32 bits."""

    def __init__(self, plotter: Any) -> None:
        self._plotter, self._renderer = plotter, plotter.renderer
        self.layers: dict[tuple[int, str], Splats | Mesh] = {}
        # Blending from the lowest layer up keeps the voids on top, and costs far less than
        # order-independent transparency does in software.
        self._renderer.SetUseOIT(False)
        self._renderer.remove_all_lights()
        light = vtkLight()
        light.SetLightTypeToCameraLight()
        light.SetPosition(-0.35, 0.5, 1)
        self._renderer.AddLight(light)
        self._clip = vtkPlane()
        self._theme: Theme | None = None
        self._still_camera = Camera()
        self.restart(Scene.empty(3))

    def restart(self, scene: Scene) -> None:
        self._origin = scene.centers.mean(axis=0) if len(scene) else np.zeros(3)
        self._unit = scene.typical_radius
        self._filled: dict[tuple[int, str], tuple[object, ...]] = {}

    def show(self, view: View, *, moving: bool = False, resolution: float = 1.0) -> None:
        """`resolution` is the number of rendered pixels to each of the camera's."""
        space = Space(*view, moving, self._origin + np.array([[-3], [3]]) * self._unit)
        solids = space_solids(space)
        if solids.keys() - self.layers.keys():
            self._add_actors(solids)
        for place, layer in self.layers.items():
            layer.actor.SetVisibility(place in solids)
            if solid := solids.get(place):
                if self._filled.get(place) != solid.sources:
                    self._filled[place] = solid.sources
                    self._fill(layer, solid)
                self._dress(layer, solid, space, resolution)
        self._dress_background(space)
        self._aim(view.camera, view.scene)

    def _add_actors(self, solids: dict[tuple[int, str], Solid]) -> None:
        for place in solids.keys() - self.layers.keys():
            kind = solids[place].kind
            self.layers[place] = Splats(kind) if kind in SHADERS else Mesh(kind)
            self.layers[place].actor.ForceTranslucentOn()
        for _, layer in sorted(self.layers.items()):  # VTK draws in the order of adding.
            self._renderer.RemoveActor(layer.actor)
            self._renderer.AddActor(layer.actor)

    def _local(self, points: Floats) -> Floats:
        return (points - self._origin) / self._unit

    def _fill(self, layer: Splats | Mesh, solid: Solid) -> None:
        built = solid.build(*solid.sources)
        if isinstance(layer, Splats):
            radii = 1.0 if built.radii is None else built.radii / self._unit
            layer.show(self._local(built.points), radii, built.colours)
        elif solid.kind is SolidKind.PICTURE:
            layer.show_picture(self._local(built[0]), built[1])
        else:
            layer.show(self._local(built))

    def _dress(self, layer: Splats | Mesh, solid: Solid, space: Space, resolution: float) -> None:
        if isinstance(layer, Mesh):
            layer.colour(solid.colour, solid.opacity)
            layer.style.SetLineWidth(max(solid.size * resolution, 1))
            self._cut(layer.mapper, space.plane if solid.is_cut else None)
        elif solid.kind is not SolidKind.BALLS:
            layer.mapper.SetScaleFactor(solid.size / space.camera.scale / self._unit)

    def _dress_background(self, space: Space) -> None:
        if (theme := space.theme) != self._theme:
            self._theme = theme
            self._renderer.SetBackground(*rgb(theme.canvas))
            # Letters tell the axes apart; red and green already mean other things.
            colours = dict.fromkeys(("x_color", "y_color", "z_color"), theme.accent)
            self._axes = self._plotter.add_axes(
                color=theme.muted, viewport=(0, 0, 0.14, 0.18), **colours
            )
        self._renderer.SetUseFXAA(not space.moving)
        # The axes cost a sixth of a frame, and tell nothing new unless the camera moves.
        if not space.moving:
            self._still_camera = space.camera
        self._axes.SetVisibility(not space.moving or space.camera != self._still_camera)

    def _cut(self, mapper: Any, plane: Plane | None) -> None:
        if plane is not None:
            # Just behind the section's own face, so that the two do not flicker.
            normal = np.eye(3)[plane.axis] * (-1 if plane.keeps_lower else 1)
            self._clip.SetNormal(*normal)
            self._clip.SetOrigin(*(self._local(np.full(3, plane.position)) + 2e-3 * normal))
        if (plane is not None) != (mapper.GetNumberOfClippingPlanes() > 0):
            mapper.RemoveAllClippingPlanes()
            if plane is not None:
                mapper.AddClippingPlane(self._clip)

    def _aim(self, camera: Camera, scene: Scene) -> None:
        eye = self._renderer.GetActiveCamera()
        focus, distance = self._local(np.array(camera.focus)), camera.distance / self._unit
        box = self._local(scene.box()) if len(scene) else np.zeros((2, 3))
        if scene.parts.field:
            box = np.vstack([box, self._local(scene.parts.field.box)])
        reach = 3 * float(np.linalg.norm(np.abs(box - focus).max(axis=0))) + 20 + distance
        if not camera.perspective:
            distance = 2 * reach
        eye.SetParallelProjection(not camera.perspective)
        eye.SetParallelScale(camera.height / 2 / camera.scale / self._unit)
        eye.SetViewAngle(FIELD_OF_VIEW)
        eye.SetFocalPoint(*focus)
        eye.SetPosition(*(focus - distance * camera.axes[2]))
        eye.SetViewUp(*camera.axes[1])
        eye.SetClippingRange(0.02 * distance, distance + reach)
