"""What the web page replays of a scene that is too large to follow live. See web/ui/frames.js."""

from typing import Any

import numpy as np

from gencech import _analysis
from gencech._base import Floats, Progress
from gencech._export.figures import checked_barcode
from gencech._render import LIGHT, Bar, BarcodeChart
from gencech._scene import Scene
from gencech._snapshot import ReplayedLevel, Stop

_CHART_SIZE = 420, 210  # It decides how many bars are kept.


def recorded(scene: Scene, growth: str, progress: Progress) -> tuple[dict[str, Any], float]:
    """Return the record, and the time at which it starts."""
    barcode = checked_barcode(scene, progress, growth)
    bars = list(BarcodeChart(barcode, *_CHART_SIZE, LIGHT, panes=("bars",)).bars())
    lives = [_within(bar, barcode.span) for bar in bars]
    replay = _analysis.replay_of(scene, barcode.span, lives, progress)
    low, high = scene.box()
    middle, unit = (low + high) / 2, float((high - low).max()) / 10_000 or 1.0
    record = {
        "can_be_solved": any(stop.is_solved for stop in replay.stops),
        "middle": middle.tolist(),
        "unit": unit,
        "stops": [_stop(stop, scene.dimension) for stop in replay.stops],
        "levels": [_level(level, middle, unit) for level in replay.levels],
        "bars": [
            {
                "kind": bar.kind,
                "k": bar.k,
                "birth": bar.birth,
                "death": bar.death if bar.death < np.inf else None,
                "cycle": barcode.bars[bar.kind].cycle(bar.k, bar.number).tolist(),
            }
            for bar in bars
        ],
    }
    return record, replay.stops[replay.start].time


def _within(bar: Bar, span: float) -> float:
    middle = (bar.birth + min(bar.death, span)) / 2
    shortened = (float(f"{middle:.{digits}g}") for digits in range(2, 17))
    return next((time for time in shortened if bar.birth < time < bar.death), middle)


def _stop(stop: Stop, dimension: int) -> dict[str, Any]:
    radii = np.cbrt(stop.sizes * 0.75 / np.pi).tolist()
    voids = zip(stop.middles.tolist(), radii, strict=True) if dimension == 3 else ()
    return {
        "time": stop.time,
        "betti": [stop.betti, stop.rips_betti],
        "loops": [loop.tolist() for loop in stop.loops],
        "voids": [{"center": list(map(_short, x)), "radius": _short(r)} for x, r in voids],
    }


def _short(value: float) -> float:
    return float(f"{value:.7g}")


def _level(level: ReplayedLevel, middle: Floats, unit: float) -> dict[str, Any]:
    """Those that join the Čech complex come first, so that only they need its columns."""
    order = np.argsort(level.cech_stop < 0, kind="stable")
    born = order[: np.count_nonzero(level.cech_stop >= 0)]
    positions = level.origins[born, 1:].astype(np.int64)
    makers = np.where(positions < 0, 0, 1 << positions.clip(0)).sum(axis=1)
    witnesses = (level.witnesses[born, : len(middle)] - middle) / unit
    return {
        "balls": level.rows[order].tolist(),
        "rips": level.rips_stop[order].tolist(),
        "cech": level.cech_stop[born].tolist(),
        "witnesses": witnesses.round().astype(np.int64).tolist(),
        "origins": (16 * level.origins[born, 0] + makers).tolist(),
    }
