"""The files that need Qt or VTK: PNG, PDF, GIF, meshes and the report."""

from typing import TYPE_CHECKING

from gencech._lazy import offer_lazily

if TYPE_CHECKING:
    from gencech_gui.export.animation import Frame, growth_frames, playback_frames, write_gif
    from gencech_gui.export.batch import export_picture, export_report
    from gencech_gui.export.figure_files import VECTOR, write_barcode, write_view
    from gencech_gui.export.mesh import write_mesh
    from gencech_gui.export.picture import LONGEST_SIDE, Renderer, draw_panes, draw_plane, fitting
    from gencech_gui.export.report import write_report
else:
    __getattr__ = offer_lazily(__name__)
