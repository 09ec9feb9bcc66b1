"""Write the view or the barcode in the format that a file's name asks for."""

from pathlib import Path

from gencech._base import SceneError
from gencech._export import BARCODE_SIZE, WRITERS, Size, write_figure
from gencech._render import (
    Figure,
    FigureOptions,
    Theme,
    View,
    view_figure,
)
from gencech._snapshot import Barcode
from gencech_gui.export.pdf import write_pdf
from gencech_gui.export.picture import LONGEST_SIDE, Renderer, check_suffix, draw_panes, write_png
from gencech_gui.painting import as_image

# The name of each vector format, by its suffix. Only PDF needs Qt.
VECTOR = {".pdf": "PDF"} | {each.suffixes[0]: each.name for each in WRITERS if each.from_figure}


def write_view(view: View, path: Path, renderer: Renderer, size: Size | None = None) -> None:
    check_suffix(path, ".png", *VECTOR)
    if path.suffix.lower() == ".png":
        write_png(draw_panes(view, renderer, size), path)
    else:
        _write_vector(view_figure(view), path)


def write_barcode(
    barcode: Barcode, options: FigureOptions, theme: Theme, path: Path, size: Size | None
) -> None:
    check_suffix(path, ".png", *VECTOR)
    width, height = size or (2 * BARCODE_SIZE[0], 2 * BARCODE_SIZE[1])
    if max(width, height) > LONGEST_SIDE[2]:
        raise SceneError(f"a picture is at most {LONGEST_SIDE[2]:,} pixels a side")
    ratio = min(width / BARCODE_SIZE[0], height / 190)
    figure = options.chart(barcode, whole := round(width / ratio), round(height / ratio), theme)
    if path.suffix.lower() == ".png":
        image = as_image(figure.shapes, figure.width, figure.height, ratio, theme.canvas)
        write_png(image.scaled(width, height) if figure.width == whole else image, path)
    else:
        _write_vector(figure, path)


def _write_vector(figure: Figure, path: Path) -> None:
    (write_pdf if path.suffix.lower() == ".pdf" else write_figure)(figure, path)
