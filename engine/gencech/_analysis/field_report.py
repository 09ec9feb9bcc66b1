"""The `field` part of `gencech analyze`, as data and as text."""

from typing import Any

from gencech._analysis import words
from gencech._analysis.totals import enabled_balls
from gencech._errors import ComplexTooLarge
from gencech._planning import survey
from gencech._planning.gaps import Gap
from gencech._planning.samples import SampledGap
from gencech._scene.field import Field
from gencech._scene.scene import Scene

_SHOWN = 20


def analyse_field(scene: Scene, field: Field, k: int) -> dict[str, Any] | None:
    """None if the scene is too dense."""
    balls, ids = enabled_balls(scene), scene.ids[scene.enabled]
    try:
        gaps = survey.find_gaps(balls, field, k)
    except ComplexTooLarge:
        return None
    worst = survey.worst_point(balls, field, gaps)
    report = {
        words.SIZE_NOUN[scene.dimension]: gaps.size,
        "covered_fraction": float(gaps.fractions[0]),
        "k": k,
        "k_coverage": gaps.fractions.tolist(),
        "gaps": [_describe(gap) for gap in gaps.gaps(ids)],
        "worst_point": worst and worst.point,
        "cover_scale": worst and worst.scale,
    }
    if (weak := survey.find_weak_spots(balls, gaps)) is None:
        return report | {"resolution": gaps.resolution}
    needed = ~weak.losses.redundant
    sole = zip(ids[needed].tolist(), weak.losses.areas[needed].tolist(), strict=True)
    return report | {
        "redundant": sorted(ids[~needed].tolist()),
        "critical": sorted(ids[weak.critical].tolist()),
        "sole_areas": [{"ball": i, "area": area} for i, area in sole],
    }


def _describe(gap: Gap | SampledGap) -> dict[str, Any]:
    if isinstance(gap, SampledGap):
        return {"volume": gap.volume, "point": gap.point}
    return {
        "area": gap.area,
        "balls": gap.balls,
        "point": gap.point,
        "outline": [part._asdict() for part in gap.outline],
        "islands": [[part._asdict() for part in island] for island in gap.islands],
    }


def field_lines(scene: Scene, report: dict[str, Any] | None) -> list[str]:
    if report is None:
        return [f"The {scene.noun}s overlap too densely to measure the field."]
    size, units, k = words.SIZE_NOUN[scene.dimension], scene.units, report["k"]
    gaps, fractions = report["gaps"], report["k_coverage"]
    lines = [
        f"Field of {words.amount(report[size], units, scene.dimension)}: "
        f"{words.field_headline(fractions[k - 1], len(gaps), k)}.",
        "Covered "
        + ", ".join(
            f"{words.times(depth)}: {words.percent(fraction)}"
            for depth, fraction in enumerate(fractions[: k + 2], 1)
        )
        + ".",
    ]
    if "resolution" in report:
        lines.append(f"Sampled at points {words.length(report['resolution'], units, 2)} apart.")
    if report["worst_point"]:
        lines.append(
            f"Worst-covered point {words.place(report['worst_point'], scene.typical_radius)}; "
            f"all radii × {words.factor(report['cover_scale'])} would just cover the field."
        )
    for number, gap in enumerate(gaps[:_SHOWN], 1):
        measure = words.amount(gap[size], units, scene.dimension)
        lines.append(
            f"Gap {number}: {measure}, at {words.place(gap['point'], scene.typical_radius)}"
        )
    if len(gaps) > _SHOWN:
        lines.append(f"... and {len(gaps) - _SHOWN:,} smaller; --json lists them all.")
    for key, name in (("redundant", "Redundant in the field"), ("critical", "Critical")):
        if report.get(key):
            lines.append(f"{name}: {words.listing(report[key], _SHOWN)}")
    return lines
