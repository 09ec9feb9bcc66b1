"""The 2D view as shapes. It follows the canvas's layers, but leaves out the grid."""

from collections.abc import Iterator, Sequence

import numpy as np
from PyQt6.QtCore import QRect
from pyqtgraph.functions import ndarray_from_qpolygonf

from gencech._analysis.curves import clipped, hatch_lines, hole_polygons, inset, sample_arcs
from gencech._analysis.snapshot import Outlines
from gencech._analysis.words import length
from gencech._scene.decimals import round_step
from gencech._types import Bools, Floats
from gencech_gui import drawing
from gencech_gui.canvas2d.frame import Detail, Frame
from gencech_gui.canvas2d.layers.disks import FILL_OPACITY
from gencech_gui.canvas2d.layers.filled import FILLED_TEXT, filled_rings
from gencech_gui.canvas2d.layers.holes import PERIOD
from gencech_gui.canvas2d.layers.site import DEPTH_OPACITIES
from gencech_gui.figures.shapes import (
    Area,
    Circles,
    Figure,
    Group,
    Lines,
    Picture,
    Shape,
    Style,
    Text,
    rectangle,
)
from gencech_gui.floor_image import floor_box
from gencech_gui.interaction.panes import Shot, pane_title, panes_of

# TeX cannot reckon with lengths much beyond this many pixels.
_REACH = 6000
_SQUARE = rectangle(-1.2, -1.2, 1.2, 1.2)
_CORNERS = {
    drawing.SQUARE: _SQUARE,
    drawing.DIAMOND: np.array([(0, -1), (1, 0), (0, 1), (-1, 0)]),
    drawing.TRIANGLE: np.array([(0, -1), (1, 1), (-1, 1)]),
}


def plane_figure(shot: Shot) -> Figure:
    width, height, theme = shot.lens.width, shot.lens.height, shot.look.theme
    kinds, groups = panes_of(shot.look), []
    for number, kind in enumerate(kinds):
        pane, whole = shot.for_pane(kind), QRect(0, 0, width, height)
        frame = Frame(*pane, Detail.of(pane.scene, pane.lens), whole)
        layers = list(_Layers(frame).groups())
        if len(kinds) > 1:
            layers.append(Text(width / 2, 22, pane_title(kind, shot.snapshot), theme.text, 15, 0.5))
        groups.append(Group(kind, layers, [rectangle(0, 0, width, height)], number * width))
    return Figure(width * len(kinds), height, theme.canvas, groups)


class _Layers:
    def __init__(self, frame: Frame) -> None:
        self._frame, self._theme, self._snapshot = frame, frame.look.theme, frame.snapshot
        simplices = frame.snapshot.simplices
        self._simplices = simplices if simplices and simplices.levels else None

    def groups(self) -> Iterator[Shape]:
        for layer, draw in (
            ("floor_plan", self._floor_plan),
            ("depth", self._depth),
            ("disks", self._fills),
            ("holes_below", self._holes),
            ("rips_fill", self._rips_fill),
            ("triangles", self._faces),
            ("disks", self._rims),
            ("gaps", self._gaps),
            ("holes", self._holes),
            ("field", self._field),
            ("edges", self._edges),
            ("rips", self._rips_only),
            ("witnesses", self._witnesses),
            ("centres", self._centres),
            ("weak", self._weak_spots),
            ("filled", self._filled),
            ("labels", self._labels),
            ("scale", self._scale_bar),
        ):
            shown = layer in self._frame.look.layers or layer in ("centres", "triangles", "scale")
            if shown and (parts := list(draw())):
                yield Group(layer, parts)

    def _near(self, lines: Sequence[Floats] | Floats, *, closed: bool = True) -> list[Floats]:
        return clipped(lines, _REACH, closed=closed)

    def _circles(self, which: Bools, style: Style) -> Iterator[Shape]:
        centres, radii = self._frame.circles.centres[which], self._frame.circles.radii[which]
        small = radii < _REACH / 2
        yield Circles(centres[small], radii[small], style)
        for (x, y), radius in zip(centres[~small], radii[~small], strict=True):
            # Finely where it passes the view, and coarsely elsewhere.
            window = min(2 * _REACH / radius, 1.0)
            first = np.arctan2(-y, -x) - window
            angles = np.array([[first, 2 * window], [first + 2 * window, 2 * (np.pi - window)]])
            ring = sample_arcs(np.array([[x, y, radius]] * 2), angles, 1)[0]
            yield Area(self._near([ring]), style)

    def _field_rings(self) -> list[Floats]:
        rings = getattr(self._frame.scene.site.field, "rings", [])
        return self._near([self._frame.pixels(ring) for ring in rings])

    def _floor_plan(self) -> Iterator[Shape]:
        plan, box = self._frame.scene.site.floor_plan, floor_box(self._frame.scene)
        if plan is not None and box is not None:
            (left, bottom), (right, top) = self._frame.pixels(box).tolist()
            yield Picture((left, top, right - left, bottom - top), plan.image, plan.opacity)

    def _depth(self) -> Iterator[Shape]:
        style = Style(fill=self._theme.rim, opacity=DEPTH_OPACITIES[0])
        yield Group(
            "field", list(self._circles(self._frame.circles.on, style)), self._field_rings()
        )

    def _fills(self) -> Iterator[Shape]:
        if "depth" not in self._frame.look.layers:
            style = Style(fill=self._theme.disk, opacity=FILL_OPACITY)
            yield from self._circles(self._frame.circles.on, style)

    def _rims(self) -> Iterator[Shape]:
        frame, on = self._frame, self._frame.circles.on
        plain = on.copy()
        for colour, typed in frame.scene.by_colour(frame.near_rows).items():
            yield from self._circles(on & typed, Style(colour, 1.4))
            plain &= ~typed
        yield from self._circles(plain, Style(self._theme.rim, opacity=0.7))
        yield from self._circles(~on, Style(self._theme.muted, dashed=True))

    def _faces(self) -> Iterator[Shape]:
        layers, depths = self._frame.look.layers, self._theme.depths
        by_shade: dict[int, list[Floats]] = {}
        for size, hull in self._frame.hulls:
            if "triangles" in layers or ("higher" in layers and size > 3):
                shade = min(size - 3, len(depths) - 1) if "higher" in layers else 0
                by_shade.setdefault(shade, []).append(ndarray_from_qpolygonf(hull).copy())
        for shade, hulls in by_shade.items():
            yield Lines(self._near(hulls), Style(fill=depths[shade]), closed=True)

    def _hollow(self) -> Floats:
        if self._simplices is None or 3 not in self._simplices.hollow:
            return np.empty((0, 3, 2))
        return self._frame.corners_of(self._simplices.hollow[3])

    def _rips_fill(self) -> Iterator[Shape]:
        yield Lines(self._near(self._hollow()), Style(fill=self._theme.rips_fill), closed=True)

    def _rips_only(self) -> Iterator[Shape]:
        if len(corners := self._hollow()):
            style = Style(self._theme.rips, 1.4, dashed=True)
            yield Lines(self._near(inset(corners, 4.0)), style, closed=True)

    def _edges(self) -> Iterator[Shape]:
        if self._simplices:
            ends = self._near(self._frame.corners_of(self._simplices.levels[0].rows), closed=False)
            opacity = (0.3, 0.55, 0.85)[self._frame.detail]
            yield Lines(ends, Style(self._theme.edge, 1.2, opacity=opacity))

    def _regions(
        self, outlines: Outlines, boxes: Floats, fill: str, hatch: Style, slope: int
    ) -> Iterator[Shape]:
        frame = self._frame
        seen = frame.overlaps(boxes[:, 0], boxes[:, 1])
        if not (rings := self._near(hole_polygons(outlines, seen, frame.lens.scale, frame.pixels))):
            return
        yield Area(rings, Style(fill=fill, opacity=0.4))
        yield Lines(hatch_lines(rings, PERIOD, slope), hatch)
        yield Area(rings, Style(hatch.stroke, 1.4))
        low, high = boxes[seen].swapaxes(0, 1)
        tiny = frame.pixels((low + high)[(high - low).max(axis=1) < 8 / frame.lens.scale] / 2)
        if frame.detail > Detail.COARSE:
            yield Circles(tiny, np.full(len(tiny), 7.5), Style(hatch.stroke, 1.4))

    def _holes(self) -> Iterator[Shape]:
        if (holes := self._snapshot.holes) and holes.outlines:
            colour = self._theme.hole
            yield from self._regions(holes.outlines, holes.boxes, colour, Style(colour, 1.4), -1)

    def _gaps(self) -> Iterator[Shape]:
        if (survey := self._snapshot.survey) and survey.gaps and survey.outlines:
            dots = Style(self._theme.gap_edge, 0.9, dashed=True)
            yield from self._regions(survey.outlines, survey.gaps.boxes, self._theme.gap, dots, 1)

    def _field(self) -> Iterator[Shape]:
        if rings := self._field_rings():
            yield Area(rings, Style(self._theme.text, 1.8))

    def _seen(self, points: Floats) -> Floats:
        return self._frame.pixels(points[self._frame.reaches(points, 0.0)])

    def _witnesses(self) -> Iterator[Shape]:
        if self._simplices is None or self._frame.detail is Detail.COARSE:
            return
        theme, size = self._theme, 3.6 if self._frame.detail is Detail.RICH else 2.3
        points = np.concatenate([level.points for level in self._simplices.levels])
        kinds = np.concatenate([level.origins[:, 0] for level in self._simplices.levels])
        rings = np.unique(self._seen(points[kinds == drawing.RING]), axis=0)
        for colour, width in ((theme.witness_edge, 0.8), (theme.witness, 0.45)):
            yield Circles(rings, np.full(len(rings), 1.3 * size), Style(colour, width * size))
        for kind, corners in _CORNERS.items():
            marks = np.unique(self._seen(points[kinds == kind]), axis=0)[:, None] + corners * size
            yield Lines(marks, Style(theme.witness_edge, 0.7, theme.witness), closed=True)

    def _centres(self) -> Iterator[Shape]:
        scene, size = self._frame.scene, (1.2, 2.2, 3.2)[self._frame.detail]
        on, off = (self._seen(scene.centers[which]) for which in (scene.enabled, ~scene.enabled))
        yield Circles(on, np.full(len(on), size), Style(fill=self._theme.text))
        crosses = off[:, None, None] + drawing.SALTIRE * size
        yield Lines(crosses.reshape(-1, 2, 2), Style(self._theme.muted, 1.5))

    def _weak_spots(self) -> Iterator[Shape]:
        if (weakness := self._snapshot.weakness) is None:
            return
        scene, theme = self._frame.scene, self._theme
        critical, spare = (
            self._seen(scene.centers[scene.rows(ids)])
            for ids in (weakness.critical, weakness.redundant)
        )
        yield Lines(
            critical[:, None] + 7 * _CORNERS[drawing.TRIANGLE], Style(fill=theme.hole), True
        )
        yield from (Text(x, y + 5.5, "!", theme.canvas, 10, 0.5) for x, y in critical.tolist())
        yield Circles(spare, np.full(len(spare), 5.5), Style(theme.text, 1.3, theme.canvas))
        yield Lines(spare[:, None] + 2.5 * drawing.PLUS[0], Style(theme.text, 1.3))
        for point in self._seen(np.array([weakness.worst.point])) if weakness.worst else ():
            yield Circles(point[None], np.array([4.6]), Style(theme.text, 1.3, theme.canvas))
            yield Lines(point + 7.5 * drawing.PLUS, Style(theme.text, 1.3))

    def _filled(self) -> Iterator[Shape]:
        centres, radii = filled_rings(self._snapshot.comparison, self._frame.lens)
        yield Circles(centres, radii, Style(self._theme.rips, 2.4))
        if len(centres):
            x, y = centres[0] - (0, radii[0] + 9)
            # On a plate, since it lies among the edges of the triangle that fills the hole.
            plate = rectangle(x - 45, y - 13, x + 45, y + 5)
            yield Area([plate], Style(self._theme.rips, 0.8, self._theme.canvas))
            yield Text(x, y, FILLED_TEXT, self._theme.text, 12, 0.5)

    def _labels(self) -> Iterator[Shape]:
        scene = self._frame.scene
        rows = np.flatnonzero(self._frame.reaches(scene.centers, 0.0))
        for row, (x, y) in zip(rows, self._frame.pixels(scene.centers[rows]).tolist(), strict=True):
            if scene.labels[row] or self._frame.detail > Detail.COARSE:
                yield Text(x + 8, y - 7, scene.name(int(row))[:200], self._theme.text, 13)

    def _scale_bar(self) -> Iterator[Shape]:
        if self._frame.look.planning:
            lens, colour = self._frame.lens, self._theme.text
            step = round_step(160 / lens.scale)
            right, bottom = lens.width - 16, lens.height - 13
            left = right - step * lens.scale
            yield Lines(
                [rectangle(left, bottom - 5, right, bottom)[[0, 3, 2, 1]]], Style(colour, 1.5)
            )
            text = length(step, self._frame.scene.units[:40] or "units")
            yield Text((left + right) / 2, bottom - 7, text, colour, 12, 0.5)
