"""The result of `gencech analyze`, as JSON values."""

from typing import Any

import numpy as np

from gencech import _topology
from gencech._analysis.indexing import index_scene
from gencech._analysis.obstructed import are_closed_off, closed_spaces
from gencech._analysis.obstructed import totals as obstructed_totals
from gencech._analysis.obstructed import weak_spots as obstructed_weak_spots
from gencech._analysis.totals import find_totals
from gencech._analysis.weak_spots import analyze_weak_spots
from gencech._analysis.workspace import Workspace
from gencech._base import ComplexTooLarge, Progress, SceneError, no_progress, words
from gencech._complexes import list_complex, witness_tolerance
from gencech._coverage import SpaceCoverage, find_coverage, redundant_balls
from gencech._scene import Scene
from gencech._snapshot import Report

_EFFORT = 120
_LISTED_BYTES = 100 << 20


def make_report(work: Workspace, progress: Progress) -> Report:
    if work.scene.is_obstructed:
        return _obstructed_report(work, progress)
    # Slots that follow the scene's own order, whatever edits came before, break ties alike.
    scene, (index, ids) = work.scene, index_scene(work.scene)
    coverage = find_coverage(index, progress)
    totals, counted = find_totals(scene, index, _EFFORT, progress)
    spare = redundant_balls(index, coverage, counted.star_euler) if counted else None
    report: dict[str, Any] = {
        "dimension": scene.dimension,
        "units": scene.units or None,
        "balls": len(ids),
        "counts": totals.counts,
        "rips_counts": totals.rips_counts,
        "betti": coverage.betti,
        "rips_betti": totals.rips_betti,
        "holes": _as_json(coverage.holes(ids)),
        f"covered_{words.SIZE_NOUN[scene.dimension]}": coverage.covered,
        "redundant": None if spare is None else sorted(ids[spare].tolist()),
    }
    if isinstance(coverage, SpaceCoverage):
        report["tunnels"] = [{"loop": ids[loop].tolist()} for loop in coverage.tunnels()]
    if scene.parts.field is not None:
        report["field"] = _field_report(work, progress)
    return Report(
        scene, report | {"tolerance": None if scene.dimension == 3 else 0.0} | _service(work)
    )


def _obstructed_report(work: Workspace, progress: Progress) -> Report:
    scene, coverage, totals = (
        work.scene,
        work.obstructed(progress),
        obstructed_totals(work, progress),
    )
    ids = scene.ids[scene.enabled]
    report = {
        "dimension": 2,
        "units": scene.units or None,
        "balls": len(ids),
        "counts": totals.counts,
        "rips_counts": totals.rips_counts,
        "betti": coverage.betti,
        "nerve_betti": totals.nerve_betti,
        "rips_betti": totals.rips_betti,
        "holes": _as_json(coverage.holes(ids)),
        "covered_area": coverage.covered,
        "redundant": sorted(ids[coverage.redundant()].tolist()),
        "tolerance": coverage.tolerance,
    }
    if scene.parts.field is not None:
        report["field"] = field = _field_report(work, progress) or {}
        closed = are_closed_off(scene, work.obstructed_gaps(progress).patches).tolist()
        field["gaps"] = [
            gap | {"closed_off": x} for gap, x in zip(field["gaps"], closed, strict=True)
        ]
        field["closed_spaces"] = [
            {"area": space.area, "point": list(space.point_on_surface().coords[0])}
            for space in closed_spaces(scene)
        ]
    return Report(scene, report | _service(work))


def _service(work: Workspace) -> dict[str, Any]:
    service, ids, report = work.snapshot.service, work.scene.ids[work.scene.enabled], {}
    assert service is not None
    if service.missed is not None:
        report["demand"] = {
            "total": service.total,
            "covered": service.covered,
            "missed": float(f"{service.total - service.covered:.14g}"),
            "missed_points": np.flatnonzero(service.missed).tolist(),
        }
    if service.groups is not None:
        order = np.lexsort((ids, service.groups))
        members = np.split(ids[order], np.bincount(service.groups).cumsum())[:-1]
        report["network"] = {"groups": len(members), "members": [x.tolist() for x in members]}
    return report


def listed_simplices(scene: Scene, max_dim: int | None) -> dict[str, Any]:
    """Return the keys that the JSON export adds to the report."""
    index, ids = index_scene(scene.taking(np.argsort(scene.ids)))
    try:
        if scene.is_obstructed:
            coverage = Workspace(scene.taking(np.argsort(scene.ids))).obstructed(no_progress)
            levels = coverage.nerve.levels(max_dim, _LISTED_BYTES // 20)
        else:
            levels = list_complex(index, max_dim, limit=_LISTED_BYTES).levels
    except ComplexTooLarge:
        raise SceneError(
            "there are too many simplices to write; ask for fewer with --max-dim"
        ) from None
    rows = [level.rows for level in levels]
    births = _topology.Growth(index.balls).of_listing(rows, scene.dimension + 1)
    return {
        "births": [each.tolist() for each in births],
        "simplices": [ids[level.rows].tolist() for level in levels],
        "witnesses": [level.points.tolist() for level in levels],
        "witness_tolerance": witness_tolerance(index.balls)
        + 2e-9 * scene.is_obstructed * scene.radii.max(initial=0),
    }


def _field_report(work: Workspace, progress: Progress) -> dict[str, Any] | None:
    scene = work.scene
    if (
        gaps := (work.obstructed_gaps if scene.is_obstructed else work.field_gaps)(progress)
    ) is None:
        return None
    spots = (obstructed_weak_spots if scene.is_obstructed else analyze_weak_spots)(work, progress)
    ids = scene.ids[scene.enabled]
    report = {
        words.SIZE_NOUN[scene.dimension]: gaps.size,
        "covered_fraction": float(gaps.fractions[0]),
        "k": gaps.k,
        "k_coverage": gaps.fractions.tolist(),
        "gaps": _as_json(gaps.gaps(ids)),
        "worst_point": _as_json(spots.worst_point),
        "cover_scale": spots.cover_scale,
    }
    if spots.failures is None:
        marked = {"redundant": spots.redundant, "critical": spots.critical} if spots.harms else {}
        sorted_ids = {name: sorted(own.tolist()) for name, own in marked.items()}
        return report | {"resolution": gaps.resolution} | sorted_ids
    needed = ~spots.failures.loses_nothing
    sole = zip(ids[needed].tolist(), spots.failures.lost_areas[needed].tolist(), strict=True)
    return report | {
        "redundant": sorted(ids[~needed].tolist()),
        "critical": sorted(spots.critical.tolist()),
        "sole_areas": [{"ball": i, "area": area} for i, area in sole],
    }


def _as_json(value: Any) -> Any:
    """Turn holes, gaps and their arcs into objects with the same public attributes."""
    if isinstance(value, float | int | None):
        return value
    if type(value) in (list, tuple):
        return [_as_json(part) for part in value]
    entries = value._asdict() if hasattr(value, "_asdict") else vars(value)
    return {key: _as_json(part) for key, part in entries.items() if not key.startswith("_")}
