"""The user's choices about a figure. The export dialog, the commands and Python share them."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from gencech._base import GROWTHS, SCALE, SceneError, checked_growth, checked_length
from gencech._render.barcode_chart import CHART_PANES, BarcodeChart
from gencech._render.camera import Camera
from gencech._render.layer_table import LAYERS
from gencech._render.shapes import Figure
from gencech._render.theme import Theme
from gencech._render.view import PANE_NAMES, SIDE_BY_SIDE, View, extent_of
from gencech._snapshot import Barcode

PANES = (*PANE_NAMES, *CHART_PANES)
OFFERED_LAYERS = tuple(name for name, layer in LAYERS.items() if any(layer.titles))
_MARGIN, _TITLE = 10, 26


class FigureOptions(NamedTuple):
    """None leaves a thing as it usually is."""

    scale: float | None = None
    growth: str = SCALE
    layers: tuple[str, ...] | None = None
    panes: tuple[str, ...] | None = None
    grid: bool | None = None
    annotations: bool = True
    cursor: bool | None = None  # On the barcode. Usually it shows away from the balls' own radii.
    crop: str | tuple[float, ...] | None = None  # "scene", or a lower and an upper corner.
    threshold: float = 0.0

    @classmethod
    def checked(cls, **given: Any) -> "FigureOptions":
        """Lists of names and of numbers may be texts with commas, as on the command line."""
        if unknown := sorted(given.keys() - set(cls._fields)):
            raise TypeError(f"a figure has no option {unknown[0]!r}; use {', '.join(cls._fields)}")
        options = cls(**given)
        return options._replace(
            scale=None if options.scale is None else checked_length(options.scale, "the scale"),
            growth=checked_growth(options.growth),
            layers=_names(options.layers, "layer", OFFERED_LAYERS),
            panes=_names(options.panes, "pane", PANES) or None,
            crop=_crop(options.crop),
            threshold=checked_length(options.threshold, "the threshold"),
        )

    @property
    def time(self) -> float:
        return GROWTHS[self.growth].own_time if self.scale is None else self.scale

    def applied_to(self, view: View, *, is_vector: bool) -> View:
        """Choose what a view shows. A vector figure has a grid only if one is asked for."""
        display, layers = view.display, view.display.layers
        if self.layers is not None:
            layers = layers.difference(OFFERED_LAYERS).union(self.layers)
        if self.grid is not None or is_vector:
            layers = layers | {"grid"} if self.grid else layers - {"grid"}
        display = replace(display, layers=layers, annotated=self.annotations)
        if self.panes:
            panes = self._among(PANE_NAMES, "a scene")
            display = replace(display, panes=panes, comparing=SIDE_BY_SIDE)
        view = view._replace(display=display)
        return view._replace(camera=self._cropped(view)) if self.crop else view

    def chart(self, barcode: Barcode, width: int, height: int, theme: Theme) -> Figure:
        panes = self._among(CHART_PANES, "a barcode")
        if panes == CHART_PANES[1:]:
            width = height = min(width, height)
        chart = BarcodeChart(barcode, width, height, theme, self.threshold, panes=panes)
        figure = chart.figure(annotated=self.annotations)
        is_grown = self.time != GROWTHS[self.growth].own_time
        cursor = (
            chart.cursor(self.time) if (is_grown if self.cursor is None else self.cursor) else []
        )
        return figure._replace(shapes=[*figure.shapes, *cursor])

    def _among(self, known: Iterable[str], owner: str) -> tuple[str, ...]:
        if set(self.panes or ()) - set(known):
            raise SceneError(f"the panes of {owner} are {', '.join(known)}")
        return self.panes or tuple(known)

    def _cropped(self, view: View) -> Camera:
        camera, scene, display = view.camera, view.scene, view.display
        if self.crop != "scene":
            if scene.dimension == 3:
                raise SceneError('a 3D scene can be cropped only to "scene"')
            box = np.reshape(np.array(self.crop), (2, 2))
            camera = camera.fitted(box, 0, 1.0)
            width, height = np.maximum(np.round((box[1] - box[0]) * camera.scale), 1).tolist()
            return replace(camera, width=int(width), height=int(height))
        centers, radii = extent_of(scene)
        titled = display.annotated and display.comparing == SIDE_BY_SIDE
        margins = np.array([_MARGIN, _MARGIN + _TITLE * titled])
        camera = camera.fitted(centers, radii, 0.96)
        for _ in range(2):  # The eye is as far off as the height asks, which changes the outline.
            pixels, scales, _ = camera.project(centers)
            reach = (
                np.abs(pixels - (camera.width / 2, camera.height / 2)) + (radii * scales)[:, None]
            )
            width, height = np.ceil(2 * (reach.max(axis=0) + margins)).tolist()
            camera = replace(camera, width=int(width), height=int(height))
        return camera


def _names(given: Any, noun: str, known: tuple[str, ...]) -> tuple[str, ...] | None:
    if given is None:
        return None
    names = given.replace(",", " ").split() if isinstance(given, str) else given
    for name in names if isinstance(names, Iterable) else [names]:
        if name not in known:
            raise SceneError(f"there is no {noun} {name!r:.40}; use {', '.join(known)}")
    return tuple(dict.fromkeys(names))


def _crop(given: Any) -> str | tuple[float, ...] | None:
    if given is None or given is False:
        return None
    if given is True or (isinstance(given, str) and given == "scene"):
        return "scene"
    try:
        box = np.array(given.split(",") if isinstance(given, str) else given, float).reshape(2, 2)
    except (TypeError, ValueError):
        box = np.zeros((2, 2))
    if not ((box[0] < box[1]).all() and np.abs(box).max() < 1e100):
        raise SceneError(f'the crop is "scene" or left,bottom,right,top, and not {given!r:.60}')
    return tuple(box.ravel().tolist())
