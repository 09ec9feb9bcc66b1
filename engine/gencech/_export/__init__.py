"""The writers that need an analysis or a picture. Start at `writers`, which has the table."""

from gencech._export.figures import AS_USUAL, BARCODE_SIZE, VIEWS, Size, analyzed, checked_barcode
from gencech._export.figures import usual_view
from gencech._export.notebook import Shown, notebook_html, plot_into
from gencech._export.page import lessons_in, write_page
from gencech._export.writers import WRITABLE, WRITERS, Writing, export_scene, losses_in
from gencech._export.writers import write_figure
