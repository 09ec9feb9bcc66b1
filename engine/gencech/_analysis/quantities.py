"""The numbers that a lesson's conditions ask about."""

import numpy as np

from gencech._base import positions_in
from gencech._scene import Scene
from gencech._snapshot import Snapshot


def measure_quantities(
    start: Scene, scene: Scene, scale: float, snapshot: Snapshot
) -> dict[str, float]:
    """Measure `scene` from its snapshot at a scale, leaving out what is too dense to know."""
    now, then = scene.taking(scene.enabled), start.taking(start.enabled)
    kept = now.taking(np.isin(now.ids, then.ids))
    before = then.taking(positions_in(then.ids, kept.ids) if len(then) else kept.ids)
    dimension = min(start.dimension, scene.dimension)
    moved = (kept.centers[:, :dimension] != before.centers[:, :dimension]).any(axis=1)
    values = {
        "balls": len(now),
        "scale": scale,
        "moved": int(moved.sum()) + len(now) + len(then) - 2 * len(kept),
        "resized": int((kept.radii != before.radii).sum()),
    }
    simplices, holes, totals = snapshot.simplices, snapshot.holes, snapshot.totals
    if holes:
        values |= zip(("groups", "holes", "voids"), [*holes.betti, 0], strict=False)
    if totals and totals.rips_betti:
        values["rips_holes"] = totals.rips_betti[1]
    if totals and totals.rips_voids is not None:
        values["rips_voids"] = totals.rips_voids
    if totals and totals.counts is not None:
        values |= zip(
            ("edges", "triangles", "tetrahedra"), [*totals.counts[1:], 0, 0, 0], strict=False
        )
    if simplices and simplices.levels:
        values["rips_only_triangles"] = len(simplices.hollow.get(3, ()))
        kinds = np.bincount(simplices.levels[1].origins[:, 0], minlength=3).tolist()
        names = ("centre_witnesses", "inherited_witnesses", "crossing_witnesses")
        values |= zip(names, kinds, strict=False)
    hiding = snapshot.hiding
    if hiding and hiding.intrusion and holes and hiding.scene is holes.scene:
        values["intruders"] = int(hiding.intrusion.possible)
    return values
