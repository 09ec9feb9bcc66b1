"""The public way into Matplotlib."""

from typing import Any

from gencech import _export
from gencech._api.barcodes import Barcode
from gencech._api.listed import _Complex
from gencech._api.scene import Scene
from gencech._lazy import Deferred
from gencech._render import FigureOptions

_pyplot = Deferred("matplotlib.pyplot")


def plot(
    subject: Scene | _Complex | Barcode, ax: Any = None, *, view: str = "scene", **options: Any
) -> Any:
    """Draw a scene, a complex or a barcode into Matplotlib axes, with the layers of the window.

    Parameters
    ----------
    subject : a `Scene`, a complex or a `Barcode`
    ax : the axes; by default, those of a new figure
    view : "scene", "overlay", "side-by-side" or "barcode"
    options : those of a figure, as for `Scene.save`

    Returns
    -------
    The axes. With one pane of a 2D scene, their coordinates are the scene's.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> disks = Scene([[0, 0], [3, 0], [0, 4]], [1, 2, 3])
    >>> ax = plot(disks, Figure().subplots(), layers=["disks", "holes"], crop=[-1, -1, 3, 2])
    >>> [round(float(x), 2) for x in ax.get_xlim()]
    [-1.0, 3.0]
    """
    if not isinstance(subject, Scene | _Complex | Barcode):
        raise ValueError(f"plot takes a Scene, a complex or a Barcode, not {subject!r:.40}")
    chosen = FigureOptions.checked(**options)
    if ax is None:
        is_wide = (
            isinstance(subject, Barcode)
            or view in ("barcode", "side-by-side")
            or len(chosen.panes or "") > 1
        )
        figure = _pyplot.figure(figsize=(9, 3) if is_wide else None)
        ax = figure.add_axes((0, 0, 1, 1)) if is_wide else figure.add_subplot()
    _export.plot_into(ax, subject._shown(), view, chosen)
    return ax
