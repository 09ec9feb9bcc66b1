"""The result of `gencech analyze`, as text."""

from typing import Any

from gencech._base import harmless, words
from gencech._scene import Scene, geography

_SHOWN = 20


def report_as_text(scene: Scene, report: dict[str, Any]) -> str:
    dimension, noun = scene.dimension, scene.noun
    size = words.SIZE_NOUN[dimension]
    off = len(scene) - report["balls"]
    network = report.get("network", {})
    headline = words.headline(report["betti"][:dimension], linked_groups=network.get("groups"))
    if "pores" in report:
        headline = words.torus_headline(report["betti"], [x["directions"] for x in report["holes"]])
    lines = [
        f"{headline}.",
        words.plural(report["balls"], noun)
        + (f" ({off:,} more switched off)" if off else "")
        + f"; covered {size} {words.amount(report[f'covered_{size}'], scene.units, dimension)}.",
        *_surface_lines(scene, report),
        "",
    ]
    betti, counts = ([report[key], report[f"rips_{key}"]] for key in ("betti", "counts"))
    betti[0] = report.get("nerve_betti", betti[0])
    for name, cech, rips in [
        ["", scene.model.complex_name, "Rips"],
        *words.comparison(dimension, betti, counts, "?", "pores" in report),
    ]:
        lines.append(f"{name:<18}{cech:>13}{rips:>13}")
    if None in betti + counts:
        lines.append(f"? The {noun}s overlap too densely to find this in reasonable time.")

    if "nerve_betti" in report:
        lines += ["", words.among_walls(report["betti"], report["nerve_betti"])]
        lines.append(
            f"Areas are right to within {words.percent(report['tolerance'])} of the field."
        )
    lines += [scene.bare_note] if scene.bare_note else []
    holes, hole_noun = report["holes"], words.HOLE_NOUN[dimension]
    names = dict(zip(scene.ids.tolist(), scene.labels, strict=True)) if "residues" in report else {}
    lines += [""] if holes else []
    for number, hole in enumerate(holes[:_SHOWN], 1):
        measure = words.amount(hole[size], scene.units, dimension)
        around = f"{noun}s {words.listing(hole['balls'], 12)}"
        if names:
            around = f"atoms {words.listing([harmless(names[i]) for i in hole['balls']], 6)}"
        where = f"between {around}"
        if hole["directions"]:
            where = f"a channel that runs in {words.plural(hole['directions'], 'direction')}"
        lines.append(f"{hole_noun.capitalize()} {number}: {measure}, {where}")
    if len(holes) > _SHOWN:
        lines.append(f"... and {len(holes) - _SHOWN:,} smaller; --json lists them all.")
    if report["redundant"]:
        title = "Redundant, each taken alone"
        if len(scene.counted().purpose_groups()) > 1:
            title = "Covered by others, of any purpose"
        lines += ["", f"{title}: {words.listing(report['redundant'], _SHOWN)}"]
    if purpose := report.get("purpose"):
        lines += ["", f"Only the sensors for {purpose} are counted."]
    if "field" in report:
        lines += ["", *_field_lines(scene, report["field"])]
    lines += [
        f"Zone {harmless(zone['name'])}: {words.percent(share)} has what it needs."
        for zone in report.get("zones", ())
        if (share := zone["covered_fraction"]) is not None
    ]
    if (demand := report.get("demand")) and (places := scene.parts.demand):
        missed = demand["missed_points"]
        lines += [
            "",
            f"{words.demand(demand['covered'], demand['total'], len(missed), scene.parts.k)}.",
        ]
        if missed:
            lines.append(f"Missed: {words.listing(list(map(places.name, missed)), _SHOWN)}")
    purposes = report.get("purposes", {})
    if any(own["balls"] < report["balls"] for own in purposes.values()):
        lines += ["", *(_purpose_line(scene, name, own) for name, own in purposes.items())]
    if network:
        lines += ["", f"{words.network(network['groups'])}."]
        lines += [f"Cut off: {words.listing(ids, _SHOWN)}" for ids in network["members"][1:_SHOWN]]
    if intruder := report.get("intruder"):
        lines += ["", intruder["summary"]]
    return "\n".join(lines)


def _surface_lines(scene: Scene, report: dict[str, Any]) -> list[str]:
    """Only a periodic scene or a molecule has these."""
    if "pores" not in report and "residues" not in report:
        return []
    key, units = words.BOUNDARY_KEY[scene.dimension], scene.units
    size = (
        words.amount(report[key], units, 2)
        if scene.dimension == 3
        else words.length(report[key], units, 5)
    )
    lines = [f"{key.replace('_', ' ').capitalize()} {size}."]
    if ranked := sorted(report.get("residues", ()), key=lambda each: -each["area"])[:5]:
        areas = (f"{harmless(x['residue'])} ({words.amount(x['area'], units, 2)})" for x in ranked)
        lines.append(f"Most exposed: {', '.join(areas)}.")
    if "pores" in report:
        lines.append(words.pores_in_words(report["pores"], units, scene.dimension))
    return lines


def _purpose_line(scene: Scene, name: str, report: dict[str, Any]) -> str:
    k, said = scene.parts.k, [words.plural(report["balls"], "sensor")]
    if report["covered_fraction"] is not None:
        said.append(words.field_headline(report["k_coverage"][k - 1], len(report["gaps"]), k))
    if demand := report.get("demand"):
        missed = len(demand["missed_points"])
        said.append(words.demand(demand["covered"], demand["total"], missed, k))
    return f"{name} alone: {'; '.join(said)}."


def _field_lines(scene: Scene, report: dict[str, Any] | None) -> list[str]:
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
            f"Worst-covered point {_place(scene, report['worst_point'])}; "
            f"all radii × {words.factor(report['cover_scale'])} would just cover the field."
        )
    for number, gap in enumerate(gaps[:_SHOWN], 1):
        measure = words.amount(gap[size], units, scene.dimension)
        closed = " (closed off)" if gap.get("closed_off") else ""
        lines.append(f"Gap {number}: {measure}, at {_place(scene, gap['point'])}{closed}")
    if len(gaps) > _SHOWN:
        lines.append(f"... and {len(gaps) - _SHOWN:,} smaller; --json lists them all.")
    if spaces := report.get("closed_spaces"):
        lines.append(f"{words.closed_off([space['area'] for space in spaces], units)}.")
    for key, name in (("redundant", "Redundant in the field"), ("critical", "Critical")):
        if report.get(key):
            lines.append(f"{name}: {words.listing(report[key], _SHOWN)}")
    ranked = sorted(report.get("sole_areas", ()), key=lambda each: -each["area"])[:5]
    if losses := [
        f"{x['ball']} ({words.percent(min(x['area'] / report[size], 1))})" for x in ranked
    ]:
        lines.append(f"Failures that lose most of the field: {', '.join(losses)}")
    return lines


def _place(scene: Scene, point: list[float]) -> str:
    place = words.place(point, scene.typical_radius)
    is_mapped = geography.is_mapped(scene)
    return f"{place}, which is {geography.place_in_words(scene, point)}" if is_mapped else place
