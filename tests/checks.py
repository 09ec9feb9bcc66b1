import numpy as np

from gencech import WitnessKind
from gencech._formats.files import drafted, text_source
from gencech._formats.source import Reading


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
