"""The 3D view. Only `opengl` and `section_bar` can be imported without loading VTK."""

from typing import TYPE_CHECKING

from gencech._lazy import offer_lazily

if TYPE_CHECKING:
    from gencech_gui.views.view3d.offscreen import space_renderer
    from gencech_gui.views.view3d.space_view import SpaceView
else:
    __getattr__ = offer_lazily(__name__)
