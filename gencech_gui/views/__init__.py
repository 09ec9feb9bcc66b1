"""The 2D canvas and the 3D view, with the pointer and the overlay that they share."""

from gencech_gui.views import view3d
from gencech_gui.views.drags import EditDrag
from gencech_gui.views.marks import MOST_RINGS, Marks
from gencech_gui.views.opengl import missing_offscreen_opengl
from gencech_gui.views.section_bar import SectionBar
from gencech_gui.views.view_area import ViewArea, preload_space
from gencech_gui.views.outline_tool import REMOVING_KEYS, OutlineTool, paint_handles
