"""Find out whether OpenGL works before VTK tries it, because VTK crashes when it does not."""

import subprocess
import sys

from PyQt6.QtGui import QGuiApplication, QOffscreenSurface, QOpenGLContext, QSurfaceFormat

_ADVICE = "The 3D view needs OpenGL 3.2 or later. " + (
    "On Debian or Ubuntu, install Mesa: sudo apt-get install libgl1 libegl1 libgl1-mesa-dri"
    if sys.platform == "linux"
    else "Install or update the graphics driver."
)
_PROBE = """
import sys, vtkmodules.vtkRenderingOpenGL2
from vtkmodules.vtkRenderingCore import vtkRenderWindow
window = vtkRenderWindow()
window.SetOffScreenRendering(True)
window.Render()
sys.exit(not window.SupportsOpenGL())
"""


def missing_opengl() -> str:
    """Return what to install, or nothing if a window can use OpenGL."""
    if QGuiApplication.platformName() in ("offscreen", "minimal"):
        return _ADVICE
    wanted = QSurfaceFormat()
    wanted.setVersion(3, 2)
    wanted.setProfile(QSurfaceFormat.OpenGLContextProfile.CoreProfile)
    context, surface = QOpenGLContext(), QOffscreenSurface()
    context.setFormat(wanted)
    if not context.create() or context.format().version() < (3, 2):
        return _ADVICE
    surface.setFormat(context.format())
    surface.create()
    works = context.makeCurrent(surface)
    context.doneCurrent()
    return "" if works else _ADVICE


def missing_offscreen_opengl() -> str:
    """Return what to install, or nothing if OpenGL can draw with no window."""
    # With -P, Python imports nothing from the working folder.
    probe = subprocess.run([sys.executable, "-P", "-c", _PROBE], capture_output=True, check=False)
    return _ADVICE if probe.returncode else ""
