"""Small operations on arrays that NumPy lacks."""

from itertools import combinations

import numpy as np

from gencech._base.types import Bools, Floats, Ints

# A box in the plane that holds nothing: its lower corner is above its upper.
NOWHERE = np.array([[1.0, 1.0], [0.0, 0.0]])
_LARGE_PAGE = 2 << 20


def empty_in_large_pages(count: int, dtype: type) -> np.ndarray:
    """Do what `np.empty` does, but let a large array start and end within whole large pages.

    Linux maps those three times as fast as small ones. NumPy asks for them, but does not align.
    """
    size = count * np.dtype(dtype).itemsize
    if size < _LARGE_PAGE:
        return np.empty(count, dtype)
    memory = np.empty(size + 2 * _LARGE_PAGE, np.uint8)
    start = -memory.ctypes.data % _LARGE_PAGE
    return memory[start : start + size].view(dtype)


def runs(firsts: Ints, counts: Ints) -> Ints:
    """Join ranges: `counts[i]` numbers from each `firsts[i]` on."""
    return np.arange(counts.sum()) + (firsts - counts.cumsum() + counts).repeat(counts)


def next_corners(counts: Ints) -> Ints:
    """Return the next corner on its ring for each corner, given how many each ring has."""
    following = np.arange(counts.sum()) + 1
    following[counts.cumsum() - 1] -= counts
    return following


def grown(array: np.ndarray, length: int) -> np.ndarray:
    """Return a copy padded with zeros to `length` rows."""
    larger = np.zeros((length, *array.shape[1:]), array.dtype)
    larger[: len(array)] = array
    return larger


def box_around(centers: Floats, radii: Floats) -> Floats:
    """Return the lower and upper corner. With no balls, the lower is above the upper."""
    low = (centers - radii).min(axis=0, initial=np.inf)
    return np.array([low, (centers + radii).max(axis=0, initial=-np.inf)])


def bounding_box(points: Floats) -> Floats:
    """Return the box around points, segments or boxes in the plane, or `NOWHERE` for none."""
    x, y = points.reshape(-1, 2).T  # NumPy is slow to reduce along short rows.
    return np.array([(x.min(), y.min()), (x.max(), y.max())]) if len(x) else NOWHERE


def widened(boxes: Floats, margin: float) -> Floats:
    """Move the sides of one box, or of several, outwards."""
    return boxes + np.array([[-margin], [margin]])


def boxes_meet(boxes: Floats, box: Floats) -> Bools:
    """Tell which boxes in the plane have a point in common with one."""
    across = (boxes[:, 1, 0] >= box[0, 0]) & (boxes[:, 0, 0] <= box[1, 0])
    return across & (boxes[:, 1, 1] >= box[0, 1]) & (boxes[:, 0, 1] <= box[1, 1])


def rows_that_differ(first: np.ndarray, second: np.ndarray) -> Ints:
    """Compare two arrays of one shape, several times quicker than `any` along their rows."""
    return np.unique(np.flatnonzero(first != second) // max(first[:1].size, 1))


def box_corners(box: Floats) -> Floats:
    dimension = box.shape[1]
    return box[np.indices((2,) * dimension).reshape(dimension, -1).T, range(dimension)]


def positions_in(ids: Ints, wanted: Ints) -> Ints:
    """Return where each wanted id stands in `ids`. An absent one gets some other id's place."""
    order = np.argsort(ids)
    return order.take(np.searchsorted(ids, wanted, sorter=order), mode="wrap")


def faces_of(rows: Ints, size: int) -> Ints:
    """Return each face of that many balls, once."""
    faces = np.ascontiguousarray(rows[:, list(combinations(range(rows.shape[1]), size))])
    distinct = np.unique(faces.reshape(-1, size).view(f"V{size * faces.itemsize}"))
    return distinct.view(faces.dtype).reshape(-1, size)


def read_only(array: np.ndarray) -> np.ndarray:
    view = array.view()
    view.flags.writeable = False
    return view
