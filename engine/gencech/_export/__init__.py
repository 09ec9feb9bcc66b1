"""The writers that need an analysis or a picture. Start at `writers`, which has the table."""

from gencech._export.figures import BARCODE_SIZE, VIEWS, Size, analyzed, checked_barcode, usual_view
from gencech._export.writers import WRITABLE, WRITERS, Writing, export_scene, losses_in, report_of
from gencech._export.writers import write_figure
