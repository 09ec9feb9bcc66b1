"""The kinds of actor that layers are made of. Each draws a whole array."""

from typing import Any

import numpy as np
from PyQt6.QtGui import QImage
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkInformation, vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkImageData, vtkPolyData
from vtkmodules.vtkRenderingCore import (
    vtkActor,
    vtkPointGaussianMapper,
    vtkPolyDataMapper,
    vtkTexture,
)
from vtkmodules.vtkRenderingOpenGL2 import vtkOpenGLActor

from gencech._base import Floats
from gencech._render import PICTURE_CORNERS, Figure, SolidKind, rgba
from gencech_gui.painting import as_image, drawing

# `off` is the distance from a mark's center, as a fraction of its radius.
_SPLAT = "//VTK::Color::Impl\n  vec2 at = offsetVCVSOutput.xy;\n  float off = length(at);\n"
# A ball is clear in the middle and strong at its outline, so overlapping balls stay legible.
_BALL_SHADER = f"""{_SPLAT}
  if (off > 1.0) discard;
  float steep = 1.0 - sqrt(max(1.0 - off * off, 0.0));
  float outline = smoothstep(1.0 - 2.2 * fwidth(off), 1.0 - 0.8 * fwidth(off), off);
  opacity *= max(0.09 + 0.34 * steep * steep, 0.7 * outline);
"""
_DOT_SHADER = f"{_SPLAT}  if (off > 1.0) discard;"
# A witness's kind travels in its opacity, so that one actor draws all the shapes.
_WITNESS_SHADER = f"""{_SPLAT}
  int kind = int((1.0 - opacity) * 255.0 / 16.0 + 0.5);
  float edge = kind == 0 ? 1.3 * max(abs(at.x), abs(at.y)) : 1.15 * (abs(at.x) + abs(at.y));
  if (kind == 1) edge = abs(off - 0.72) / 0.28;
  if (edge > 1.0) discard;
  if (edge > 0.68) {{ ambientColor *= 0.22; diffuseColor *= 0.22; }}
  opacity = 1.0;
"""


SHADERS = {
    SolidKind.BALLS: _BALL_SHADER,
    SolidKind.DOTS: _DOT_SHADER,
    SolidKind.WITNESSES: _WITNESS_SHADER,
}


def rgb(colour: str) -> list[float]:
    return [part / 255 for part in rgba(colour)[:3]]


class Splats:
    """Round marks that face the eye: one square each, far cheaper than a sphere's triangles."""

    def __init__(self, kind: SolidKind) -> None:
        self.mapper = vtkPointGaussianMapper()
        self.mapper.SetSplatShaderCode(SHADERS[kind])
        self.mapper.SetBoundScale(1.0)
        self.mapper.SetScaleArray("radius")
        self.mapper.EmissiveOff()
        self.mapper.SetColorModeToDirectScalars()
        self.actor = vtkActor()
        self.actor.SetMapper(self.mapper)

    def show(self, points: Floats, radii: Any, colours: Any) -> None:
        data = _points(points)
        sizes = numpy_to_vtk(np.full(len(points), radii, np.float32), deep=True)
        sizes.SetName("radius")
        data.GetPointData().AddArray(sizes)
        data.GetPointData().SetScalars(
            numpy_to_vtk(np.full((len(points), 4), colours, np.uint8), deep=True)
        )
        self.mapper.SetInputData(data)


class Mesh:
    """Lines or triangles, in one colour or under a picture."""

    def __init__(self, kind: SolidKind) -> None:
        self.mapper = vtkPolyDataMapper()
        self.mapper.ScalarVisibilityOff()
        self.actor = vtkActor()
        self.actor.SetMapper(self.mapper)
        self.style = self.actor.GetProperty()
        self.style.SetLighting(kind is SolidKind.BODY)
        self.style.SetBackfaceCulling(kind is SolidKind.SHELL)
        if kind is SolidKind.BODY:
            self.style.SetAmbient(0.55)
            self.style.SetDiffuse(0.55)
            # Only a body writes depth, so that its near walls hide its far ones.
            keys = vtkInformation()
            keys.Set(vtkOpenGLActor.GLDepthMaskOverride(), 1)
            self.actor.SetPropertyKeys(keys)
        elif kind is SolidKind.PICTURE:
            # One texture for good: a discarded one would free its OpenGL memory at any moment.
            self._texture = vtkTexture()
            self._texture.InterpolateOn()
            self._texture.RepeatOff()
            self._texture.SetColorModeToDirectScalars()
            self.actor.SetTexture(self._texture)

    def colour(self, colour: str, opacity: float = 1.0) -> None:
        self.style.SetColor(*rgb(colour))
        self.style.SetOpacity(opacity)

    def show(self, corners: Floats, on_texture: Floats | None = None) -> None:
        """`corners` has the shape (m, 2, 3) for lines or (m, 3, 3) for triangles."""
        count, size, _ = corners.shape
        data, cells = _points(corners.reshape(-1, 3)), vtkCellArray()
        if count:
            cells.SetData(size, numpy_to_vtkIdTypeArray(np.arange(count * size), deep=True))
        (data.SetLines if size == 2 else data.SetPolys)(cells)
        if on_texture is not None:
            data.GetPointData().SetTCoords(numpy_to_vtk(on_texture.reshape(-1, 2), deep=True))
        self.mapper.SetInputData(data)

    def show_picture(self, corners: Floats, figure: Figure) -> None:
        image = as_image(figure.shapes, figure.width, figure.height, 1)
        data = drawing.image_bytes(image.convertToFormat(QImage.Format.Format_RGBA8888))
        rows, picture = np.frombuffer(data, np.uint8).reshape(figure.height, -1), vtkImageData()
        picture.SetDimensions(figure.width, figure.height, 1)
        picture.GetPointData().SetScalars(numpy_to_vtk(rows[::-1].reshape(-1, 4), deep=True))
        self._texture.SetInputData(picture)
        self.show(corners, PICTURE_CORNERS)


def _points(positions: Floats) -> Any:
    """Make plain VTK points. PyVista's checks would cost a tenth of each frame of a drag."""
    points, data = vtkPoints(), vtkPolyData()
    points.SetData(numpy_to_vtk(np.ascontiguousarray(positions, np.float32), deep=True))
    data.SetPoints(points)
    return data
