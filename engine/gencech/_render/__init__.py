"""How a scene is drawn: the camera, picking, themes, and layers as shapes.

It loads neither Qt nor Numba.
"""

from gencech._render import shapes
from gencech._render.barcode_chart import CHART_PANES, Bar, BarcodeChart, time_axis
from gencech._render.diagram import Viewport
from gencech._render.camera import FIELD_OF_VIEW, Camera, Pixel
from gencech._render.cost_chart import CostChart
from gencech._render.curves import large_circle, lost_area_lines, outline_polygons, sample_arcs
from gencech._render.curves import silhouette
from gencech._render.figure import axes, scale_bar, view_figure
from gencech._render.layer import SWATCH_SIDE, Layer, Swatch
from gencech._render.layer_table import LAYERS, dirty_boxes, needed_parts, plane_shapes
from gencech._render.layer_table import visible_parts
from gencech._render.layer_table import shapes_over_space, space_solids, usual_layers
from gencech._render.layers.disks import type_swatch
from gencech._render.layers.gaps import gap_style
from gencech._render.layers.labels import labels_at
from gencech._render.layers.section import PICTURE_CORNERS
from gencech._render.layers.service import link_style
from gencech._render.markers import PLUS, SALTIRE, Marker, marker_shapes
from gencech._render.meshes import tunnel_edges
from gencech._render.picking import BallHit, Part, SimplexHit, balls_in_band, find_simplex
from gencech._render.picking import pick_ball, pick_corner, pick_point, pick_simplex, pick_wall
from gencech._render.picking import wall_point
from gencech._render.series_chart import SeriesChart
from gencech._render.shapes import PERIOD, Area, Circles, DepthCount, Figure, Group, Labels, Markers
from gencech._render.shapes import Picture, Polygons, Segments, Shape, Style, Text, circles
from gencech._render.shapes import pattern_tile, polylines, printable, rectangle
from gencech._render.solids import Solid, SolidKind, Space, rgba
from gencech._render.theme import DARK, LIGHT, Theme
from gencech._render.tile import Detail, Tile, crowding, hides_fine_marks, is_distant, shown_regions
from gencech._render.vectors import as_vectors
from gencech._render.view import CECH, COMPLEX, COVERAGE, FILL, OVERLAY, SIDE_BY_SIDE, Display, View
from gencech._render.view import extent_of, pane_title, panes_of, usual_camera, usual_preset
from gencech._render.view import usual_radius
from gencech._render.prose import as_html, as_inline_html, as_paragraphs, as_plain_text
from gencech._render.isolation import Isolation
from gencech._render.layer_table import crowding_layers
from gencech._render.view import ALPHA, PANE_NAMES, RIPS, shown_title
from gencech._render.options import OFFERED_LAYERS, PANES, FigureOptions
from gencech._render.layer_table import asked_layers, drawn_layers
from gencech._render.figure import annotations, north_arrow
from gencech._render.layers.aims import ARROW_LENGTH, arrows
from gencech._render.layers.zones import label_corner
from gencech._render.shapes import Bands
from gencech._render.elevation import side_view
from gencech._render.tags import Tag, place_tags, tag_shapes
from gencech._render.winding import winding_numbers
