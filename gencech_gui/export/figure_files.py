"""Write the view or the barcode in the format that a file's name asks for."""

from pathlib import Path

from gencech._base import SceneError
from gencech._export import BARCODE_SIZE, WRITERS, Size, write_figure
from gencech._render import BarcodeChart, Figure, Theme, View, plane_figure
from gencech._snapshot import Barcode
from gencech_gui.export.pdf import write_pdf
from gencech_gui.export.picture import LONGEST_SIDE, Renderer, check_suffix, draw_panes, write_png
from gencech_gui.painting import as_image

# The name of each vector format, by its suffix. Only PDF needs Qt.
VECTOR = {".pdf": "PDF"} | {each.suffixes[0]: each.name for each in WRITERS if each.from_figure}


def write_view(view: View, path: Path, renderer: Renderer, size: Size | None = None) -> None:
    check_suffix(path, ".png", *(VECTOR if view.scene.dimension == 2 else ()))
    if path.suffix.lower() == ".png":
        write_png(draw_panes(view, renderer, size), path)
    else:
        _write_vector(plane_figure(view), path)


def write_barcode(
    barcode: Barcode, scale: float, theme: Theme, path: Path, size: Size | None
) -> None:
    """The cursor is drawn unless the scale is 1."""
    check_suffix(path, ".png", *VECTOR)
    width, height = size or (2 * BARCODE_SIZE[0], 2 * BARCODE_SIZE[1])
    if max(width, height) > LONGEST_SIDE[2]:
        raise SceneError(f"a picture is at most {LONGEST_SIDE[2]:,} pixels a side")
    ratio = min(width / BARCODE_SIZE[0], height / 190)
    chart = BarcodeChart(barcode, round(width / ratio), round(height / ratio), theme)
    figure = chart.figure()
    figure = figure._replace(shapes=[*figure.shapes, *(chart.cursor(scale) if scale != 1 else ())])
    if path.suffix.lower() == ".png":
        write_png(
            as_image(figure.shapes, figure.width, figure.height, ratio, theme.canvas).scaled(
                width, height
            ),
            path,
        )
    else:
        _write_vector(figure, path)


def _write_vector(figure: Figure, path: Path) -> None:
    (write_pdf if path.suffix.lower() == ".pdf" else write_figure)(figure, path)
