"""Paint the library's shapes and colours with Qt."""

from gencech_gui.painting import drawing, floor_image
from gencech_gui.painting.colours import THEME_CHOICES, apply_theme, choose_theme, pen, tint
from gencech_gui.painting.painter import as_image, paint_shapes, paint_tile, swatch_image
