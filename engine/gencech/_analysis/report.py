"""The result of `gencech analyze`, as JSON values."""

import math
from typing import Any

import numpy as np

from gencech._analysis.gaps import measured_field
from gencech._analysis.intruders import intrusion_of
from gencech._analysis.session import Session
from gencech._analysis.totals import find_totals
from gencech._base import SCALE, ComplexTooLarge, Progress, SceneError, no_progress, words
from gencech._models import model_of
from gencech._scene import Scene, residue_sums
from gencech._snapshot import Failures, Service

Report = dict[str, Any]

_LISTED_BYTES = 100 << 20
# These have a meaning only for whole balls.
_BARE_KEYS = ("rips_counts", "rips_betti", "births", "perimeter", "exposed")


def report_of(scene: Scene, progress: Progress = no_progress) -> Report:
    """Return what `gencech analyze --json` prints, apart from the reader's note."""
    scene.parts.usable()
    # In a new session the slots follow the scene's own order, so ties always break alike.
    session = Session(scene)
    session.prepare_all(progress)
    scene, model = session.scene, session.model
    union, ids = model.union(progress)
    totals = find_totals(model, session.bare_model, model.report_effort, progress)
    redundant = model.redundant(progress)
    report = {
        "dimension": scene.dimension,
        "units": scene.units or None,
        "balls": len(ids),
        "counts": totals.counts,
        "rips_counts": totals.rips_counts,
        "betti": union.betti,
        "rips_betti": totals.rips_betti,
        "holes": _as_json(union.holes(ids)),
        f"covered_{words.SIZE_NOUN[scene.dimension]}": union.covered,
        "redundant": None if redundant is None else sorted(redundant.tolist()),
    }
    report |= model.own_keys(progress) | _surface_report(session, progress)
    if scene.parts.field is not None:
        report["field"] = _field_report(session, progress)
    report |= _service_report(session, progress) | _zone_report(session, progress)
    if scene.parts.purpose:
        report["purpose"] = scene.parts.purpose
    if scene.parts.purposes:
        report["purposes"] = {
            name: _purpose_report(scene, name, report, progress) for name in scene.parts.purposes
        }
    if scene.parts.start and scene.dimension == 2:
        report["intruder"] = _intruder_report(scene, progress)
    if note := scene.bare().bare_note:
        report["bare"] = {"keys": list(_BARE_KEYS), "note": note}
    return report


def report_with_simplices(scene: Scene, max_dim: int | None, progress: Progress) -> Report:
    """Return the report with the keys that the JSON export adds to it."""
    report = report_of(scene, progress)
    model = model_of(scene.counted().in_order_of_ids())
    complex_ = model.complex(max_dim)
    try:
        levels = complex_.witnessed(_LISTED_BYTES)
    except ComplexTooLarge:
        raise SceneError(
            "there are too many simplices to write; ask for fewer with --max-dim"
        ) from None
    rows, births = [level.rows for level in levels], complex_.births(SCALE, levels)
    if quotient := complex_.quotient:
        report["shifts"] = [quotient.shifts(k).tolist() for k in range(len(levels))]
    return report | {
        "births": [each.tolist() for each in births],
        "simplices": [model.ids[each].tolist() for each in rows],
        "witnesses": [level.points.tolist() for level in levels],
        "witness_tolerance": complex_.witness_tolerance(),
    }


def _surface_report(session: Session, progress: Progress) -> Report:
    scene, sizes = session.scene, session.bare_model.exposed(progress).tolist()
    report = {words.BOUNDARY_KEY[scene.dimension]: math.fsum(sizes), "exposed": sizes}
    if residues := residue_sums(scene.labels[scene.enabled].tolist(), sizes):
        report["residues"] = [{"residue": name, "area": area} for name, area in residues]
        report["atoms"] = scene.labels[scene.enabled].tolist()
    return report


def _purpose_report(scene: Scene, name: str, whole: Report, progress: Progress) -> Report:
    """Return the figures that the scene would have with this purpose chosen."""
    own = whole
    if not scene.serving(name)[scene.enabled].all():
        session = Session(scene.for_purpose(name))
        own = {"balls": len(session.model.ids), "field": _field_report(session, progress)}
        own |= _service_report(session, progress) | _zone_report(session, progress)
    report = {"balls": own["balls"], "covered_fraction": None} | (own.get("field") or {})
    return report | {key: own[key] for key in ("demand", "network", "zones") if key in own}


def _zone_report(session: Session, progress: Progress) -> Report:
    """A zone has no share if it lies outside the field, or is for another kind of sensor."""
    if not (zones := session.scene.parts.zones) or session.scene.dimension == 3:
        return {}
    gaps = session.find(["gaps"], progress).gaps
    shares = {id(zone): share for zone, share in (gaps.zones if gaps else ())}
    return {"zones": [{"name": x.name, "covered_fraction": shares.get(id(x))} for x in zones]}


def _intruder_report(scene: Scene, progress: Progress) -> Report:
    """A question about an intruder that has no answer does not cost the rest of the report."""
    try:
        return intrusion_of(scene, progress).as_json()
    except (SceneError, ComplexTooLarge) as error:
        return {"possible": None, "summary": f"No intruder was followed: {error}"}


def _service_report(session: Session, progress: Progress) -> Report:
    service, report = session.find(["service"], progress).service, {}
    assert service is not None
    if service.missed is not None:
        report["demand"] = {
            "total": service.total,
            "covered": service.covered,
            "missed": float(f"{service.total - service.covered:.14g}"),
            "missed_points": np.flatnonzero(service.missed).tolist(),
        }
    if service.groups is not None:
        report["network"] = _network_report(service)
    return report


def _network_report(service: Service) -> Report:
    assert service.groups is not None
    ids = service.scene.ids[service.scene.enabled]
    order = np.lexsort((ids, service.groups))
    members = np.split(ids[order], np.bincount(service.groups).cumsum())[:-1]
    return {"groups": len(members), "members": [group.tolist() for group in members]}


def _field_report(session: Session, progress: Progress) -> Report | None:
    model = session.model
    if (gaps := measured_field(model, progress)) is None:
        return None
    spots = session.find(["weak_spots"], progress).weak_spots
    assert spots is not None
    report = {
        words.SIZE_NOUN[session.scene.dimension]: gaps.size,
        "covered_fraction": float(gaps.fractions[0]),
        "k": gaps.k,
        "k_coverage": gaps.fractions.tolist(),
        "gaps": _as_json(gaps.gaps(model.ids)),
        "worst_point": _as_json(spots.worst_point),
        "cover_scale": spots.cover_scale,
    }
    if gaps.resolution is not None:
        report["resolution"] = gaps.resolution
    if spots.failures is not None:
        report |= _failure_report(spots.failures)
    if (closed := model.closed_off(progress)) is not None:
        for gap, is_closed in zip(report["gaps"], closed.gaps.tolist(), strict=True):
            gap["closed_off"] = is_closed
        report["closed_spaces"] = [
            {"area": space.area, "point": list(space.point_on_surface().coords[0])}
            for space in closed.spaces
        ]
    return report


def _failure_report(failures: Failures) -> Report:
    report: Report = {
        "redundant": sorted(failures.redundant.tolist()),
        "critical": sorted(failures.critical.tolist()),
    }
    if failures.lost_areas is not None:
        needed = ~failures.loses_nothing
        pairs = zip(
            failures.ids[needed].tolist(), failures.lost_areas[needed].tolist(), strict=True
        )
        report["sole_areas"] = [{"ball": ball, "area": area} for ball, area in pairs]
    return report


def _as_json(value: Any) -> Any:
    """Turn holes, gaps and their arcs into objects with the same public attributes."""
    if isinstance(value, float | int | None):
        return value
    if type(value) in (list, tuple):
        return [_as_json(part) for part in value]
    entries = value._asdict() if hasattr(value, "_asdict") else vars(value)
    return {key: _as_json(part) for key, part in entries.items() if not key.startswith("_")}
