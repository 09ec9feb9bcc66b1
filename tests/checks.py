from pathlib import Path

import numpy as np

from gencech import WitnessKind
from gencech._formats.files import drafted, text_source
from gencech._formats.source import Reading

# Small files in the shapes that real tools save. The numbers in them are made up.
CASES = Path(__file__).with_name("cases")


def assert_witnesses(complex_, centers, radii):
    """Each witness lies in its balls, and is what its origin says."""
    for k in range(len(complex_.counts())):
        rows, points = complex_.simplices(k), complex_.witnesses(k)
        assert (np.diff(rows, axis=1) > 0).all()
        tolerance = 1e-14 * (np.abs(centers[rows]).max(axis=(1, 2)) + radii[rows].max(axis=1))
        beyond = np.linalg.norm(centers[rows] - points[:, None], axis=2) - radii[rows]
        assert (beyond.max(axis=1) <= tolerance).all()

        kinds, makers = complex_.witness_origins(k)
        central = kinds == WitnessKind.CENTER
        assert (points[central] == centers[makers[central, 0]]).all()
        crossing = (kinds == WitnessKind.CROSSING) & (makers >= 0).all(axis=1)
        if centers.shape[1] == 2:
            on = makers[crossing]
            off = np.linalg.norm(centers[on] - points[crossing, None], axis=2) - radii[on]
            assert (np.abs(off).max(axis=1) <= tolerance[crossing]).all()


def read_text(text, reading=None):
    return drafted(text_source(text), reading or Reading())


def differences(then, now, place=""):
    """An object may gain keys, and a float may differ by rounding. All else must be the same."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key, value in then.items():
            yield from differences(value, now.get(key, "missing"), f"{place}/{key}")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for number, pair in enumerate(zip(then, now, strict=True)):
            yield from differences(*pair, f"{place}/{number}")
    elif type(then) is not type(now) or not (
        then == now or (type(then) is float and abs(then - now) <= 1e-8 * max(abs(then), 1))
    ):
        yield f"{place}: {then!r:.200} became {now!r:.200}"


def is_running(process):
    status = Path(f"/proc/{process}/stat")
    try:
        return status.read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False
