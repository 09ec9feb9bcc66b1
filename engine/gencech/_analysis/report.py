"""The result of `gencech analyze`, as data and as text."""

from typing import Any

from gencech._analysis import words
from gencech._analysis.totals import find_totals, index_scene
from gencech._coverage.holes import Hole
from gencech._coverage.redundancy import redundant_balls
from gencech._coverage.union import find_coverage
from gencech._coverage.voids import SpaceCoverage, Void
from gencech._scene.scene import Scene
from gencech._types import Progress, no_progress

_EFFORT = 120
_HOLES_SHOWN = 20


def analyse(scene: Scene, k: int | None = None, progress: Progress = no_progress) -> dict[str, Any]:
    index, ids = index_scene(scene)
    coverage = find_coverage(index, progress)
    totals, census = find_totals(scene, index, _EFFORT, progress)
    spare = redundant_balls(index, coverage, census.star_euler) if census else None
    report: dict[str, Any] = {
        "dimension": scene.dimension,
        "units": scene.units or None,
        "balls": len(ids),
        "counts": totals.counts,
        "rips_counts": totals.rips_counts,
        "betti": coverage.betti,
        "rips_betti": totals.rips_betti,
        "holes": [_describe(hole) for hole in coverage.holes(ids)],
        "covered_area" if scene.dimension == 2 else "covered_volume": coverage.covered,
        "redundant": None if spare is None else sorted(ids[spare].tolist()),
    }
    if isinstance(coverage, SpaceCoverage):
        report["tunnels"] = [{"loop": ids[loop].tolist()} for loop in coverage.tunnels()]
    if (field := scene.site.field) is not None:
        from gencech._analysis.field_report import analyse_field  # SciPy is slow to load.

        report["field"] = analyse_field(scene, field, k or scene.site.k)
    return report


def _describe(hole: Hole | Void) -> dict[str, Any]:
    if isinstance(hole, Void):
        return {"volume": hole.volume, "balls": hole.balls, "point": hole.point}
    return {
        "area": hole.area,
        "balls": hole.balls,
        "outline": [arc._asdict() for arc in hole.outline],
        "islands": [[arc._asdict() for arc in island] for island in hole.islands],
    }


def as_text(scene: Scene, report: dict[str, Any]) -> str:
    dimension, noun = scene.dimension, scene.noun
    size = words.SIZE_NOUN[dimension]
    off = len(scene) - report["balls"]
    lines = [
        f"{words.headline(report['betti'])}.",
        words.plural(report["balls"], noun)
        + (f" ({off:,} more switched off)" if off else "")
        + f"; covered {size} {words.amount(report[f'covered_{size}'], scene.units, dimension)}.",
        "",
    ]
    betti, counts = ([report[key], report[f"rips_{key}"]] for key in ("betti", "counts"))
    for name, cech, rips in [
        ["", "Čech", "Rips"],
        *words.comparison(dimension, betti, counts, "?"),
    ]:
        lines.append(f"{name:<18}{cech:>13}{rips:>13}")
    if None in betti + counts:
        lines.append(f"? The {noun}s overlap too densely to find this in reasonable time.")

    holes, hole_noun = report["holes"], words.HOLE_NOUN[dimension]
    lines += [""] * bool(holes)
    for number, hole in enumerate(holes[:_HOLES_SHOWN], 1):
        measure = words.amount(hole[size], scene.units, dimension)
        around = words.listing(hole["balls"], 12)
        lines.append(f"{hole_noun.capitalize()} {number}: {measure}, between {noun}s {around}")
    if len(holes) > _HOLES_SHOWN:
        lines.append(f"... and {len(holes) - _HOLES_SHOWN:,} smaller; --json lists them all.")
    if report["redundant"]:
        lines += ["", f"Redundant, each taken alone: {words.listing(report['redundant'], 20)}"]
    if "field" in report:
        from gencech._analysis.field_report import field_lines

        lines += ["", *field_lines(scene, report["field"])]
    return "\n".join(lines)
