"""NumPy's .npy files."""

import math
import warnings
from collections.abc import Iterator
from io import BytesIO

import numpy as np
from numpy.lib import format as npy

from gencech._base import SceneError
from gencech._formats import limits
from gencech._formats.source import Row, Table

_USUAL = {2: "x,y", 3: "x,y,z", 4: "x,y,z,r"}
_MOST_COLUMNS = 1000


def array_table(data: bytes) -> Table:
    array = _load(data)
    names = array.dtype.names or ()
    columns = [array[name] for name in names] if names else list(array.T)
    if not columns or any(
        c.dtype.kind not in "iuf" + ("Ub" if names else "") or c.ndim != 1 for c in columns
    ):
        raise SceneError(f"the array holds {array.dtype!s:.60}, not real numbers")

    def rows() -> Iterator[Row]:
        for low in range(0, len(array), 5000):
            texts = [_texts(column[low : low + 5000]) for column in columns]
            yield from (
                Row(i, list(cells)) for i, cells in enumerate(zip(*texts, strict=True), low)
            )

    doubt = "The 3 columns were read as x,y,z. If they are disks, say so with --columns x,y,r."
    usual = "" if names else _USUAL.get(len(columns), "")
    return Table(rows, len(array), names, 0, "row", usual, doubt=doubt if len(columns) == 3 else "")


def _texts(column: np.ndarray) -> list[str]:
    """A float32 means the decimal that prints it, too."""
    if column.dtype.kind == "f" and column.itemsize != 8:
        return column.astype(str).tolist()
    return [str(value).replace("\0", "") for value in column.tolist()]


def _load(data: bytes) -> np.ndarray:
    """The header is checked first, so that it cannot ask for memory or run a pickle."""
    stream = BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):
            old = npy.read_magic(stream) == (1, 0)
            shape, fortran, dtype = (
                npy.read_array_header_1_0 if old else npy.read_array_header_2_0
            )(stream)
    except Exception:  # NumPy passes on whatever Python's parser raises.
        raise SceneError("not a readable .npy file") from None
    if dtype.hasobject or not dtype.itemsize:
        raise SceneError("the array holds Python objects or nothing, not real numbers")
    if (
        len(shape) != (1 if dtype.names else 2)
        or min(shape) < 0
        or max(shape[1:], default=0) > _MOST_COLUMNS
    ):
        raise SceneError(f"the array's shape is {shape}; expected one row a ball, such as (n, 4)")
    limits.check_count(shape[0])
    if math.prod(shape) * dtype.itemsize > len(data) - stream.tell():
        raise SceneError("the file is cut short")
    flat = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
    return flat.reshape(shape, order="F" if fortran else "C")


def is_array(data: bytes, suffix: str) -> bool:
    return data.startswith(b"\x93NUMPY") or suffix == ".npy"
