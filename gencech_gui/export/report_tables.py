"""The tables of the coverage report. Each is its columns, and then its rows."""

import numpy as np

from gencech._base import Floats, positions_in, words
from gencech._scene import Item, bearings_of, geography, total_cost
from gencech._snapshot import Gaps, Service, WeakSpots
from gencech_gui.export.pages import Column

Table = tuple[list[Column], list[list[str]]]
_WEAKEST = 8


def bill_table(items: list[Item], currency: str) -> Table:
    def cost(value: float | None) -> str:
        return "" if value is None else words.price(value, currency)

    columns: list[Column] = [("Item", 4, False), ("Purpose", 1.6, False)]
    columns += [
        ("Installed", 1.2, True),
        ("To buy", 1.2, True),
        ("Price", 2, True),
        ("Cost", 2, True),
    ]
    rows = [
        [*x[:2], f"{x.installed:,}", f"{x.quantity:,}", cost(x.price), cost(x.cost)] for x in items
    ]
    if (total := total_cost(items)) is not None:
        note = (
            ""
            if all(x.price is not None or not x.quantity for x in items)
            else " of those with a price"
        )
        rows.append([f"Total{note}", "", "", "", "", cost(total)])
    return columns, rows


def weak_table(spots: WeakSpots, service: Service) -> Table:
    """Rank the sensors by what their failure loses: demand if there is any, and then area."""
    scene, failures, weights = spots.scene, spots.failures, service.sole_weights
    if failures is None or failures.lost_areas is None:
        return [], []
    areas, field = failures.lost_areas, scene.parts.field
    order = np.lexsort((-areas, -(areas if weights is None else weights)))[:_WEAKEST]
    order = order[areas[order] > 0 if weights is None else areas[order] + weights[order] > 0]
    table: dict[Column, list[str]] = {
        ("If this fails", 3, False): scene.labels[scene.enabled][order].tolist()
    }
    if weights is not None:
        table["Demand lost", 2, True] = list(map(words.money, weights[order]))
    table["Area lost", 2, True] = [
        words.handy_amount(area, scene.units, 2) for area in areas[order]
    ]
    if field:
        table["Of the field", 2, True] = [
            words.percent(min(x / field.size, 1)) for x in areas[order]
        ]
    return list(table), [list(row) for row in zip(*table.values(), strict=True)]


def missed_table(service: Service) -> Table:
    scene, demand = service.scene, service.scene.parts.demand
    assert demand and service.missed is not None
    order = np.argsort(-demand.weights, kind="stable")
    return [("Point", 3, False), ("Weight", 2, True), ("At", 4, True)], [
        [
            demand.name(row),
            words.money(demand.weights[row]),
            geography.place_in_words(scene, demand.corners[row].tolist()),
        ]
        for row in order[service.missed[order]].tolist()
    ]


def gap_table(gaps: Gaps) -> Table:
    scene = gaps.scene
    assert gaps.points is not None
    size = words.SIZE_NOUN[scene.dimension].capitalize()
    columns = [
        ("Gap", 1.6, False),
        (size, 2.2, True),
        ("At", 4.2, True),
        ("Bounded by sensors", 4, False),
    ]
    rows = [
        [
            f"G{number + 1}",
            words.handy_amount(amount, scene.units, scene.dimension),
            geography.place_in_words(scene, point),
            "closed off by walls"
            if gaps.is_closed is not None and gaps.is_closed[number]
            else words.listing(
                scene.labels[
                    positions_in(scene.ids, np.array(gaps.ids_around(number), np.int64))
                ].tolist()
                if len(scene)
                else [],
                4,
            ),
        ]
        for number, (amount, point) in enumerate(
            zip(gaps.sizes[: gaps.listed], gaps.points.tolist(), strict=False)
        )
    ]
    if gaps.listed < len(gaps.sizes):
        count, _, size = gaps.slivers_in_words.partition(", ")
        rows.append([count, size, "", ""])
    shown = 4 if scene.dimension == 2 else 3
    return list(columns[:shown]), [row[:shown] for row in rows]


def _cells(values: Floats, unit: str = "", digits: int = 1) -> list[str]:
    return ["" if np.isnan(x) else f"{round(x, digits) + 0.0:.12g}{unit}" for x in values.tolist()]


def schedule(spots: WeakSpots) -> Table:
    """List each sensor for the installer. A column that no sensor has a use for is left out."""
    scene, cones = spots.scene, spots.scene.cones
    states = np.where(scene.enabled, "", "off").astype(object)
    states[scene.installed & scene.enabled] = "installed"
    for state, ids in spots.marks.items():
        states[np.isin(scene.ids, ids) & ~scene.installed] = state
    extent = np.ptp(scene.parts.field.box, axis=0).max() if scene.parts.field else np.inf
    digits = 3 - int(np.floor(np.log10(min(scene.typical_radius, extent))))
    unit = f" ({scene.units})" if scene.units else ""
    axes, places = [f"{x}{unit}" for x in "xyz"], [_cells(x, "", digits) for x in scene.centers.T]
    bearings, width = 90 - cones.direction, 1.5
    if geography.is_mapped(scene):
        degrees = geography.degrees_of(scene, scene.centers).T.tolist()
        axes[:2], places[:2] = ("Longitude", "Latitude"), [[f"{x:.6f}" for x in y] for y in degrees]
        bearings, width = bearings_of(scene), 2.2
    is_plain = np.isnan(scene.levels.radius)
    table: dict[Column, list[str]] = {
        ("Name", 2.4, False): scene.labels.tolist(),
        ("Type", 2.8, False): [kind.name if kind else "" for kind in scene.types()],
        **{(axis, width, True): column for axis, column in zip(axes, places, strict=False)},
        ("Height", 1.5, True): _cells(scene.heights, f" {scene.units}".rstrip(), digits),
        ("Radius", 1.7, True): [
            words.length(radius, scene.units) if plain else ""
            for radius, plain in zip(scene.radii.tolist(), is_plain.tolist(), strict=True)
        ],
        ("Aim", 1.2, True): _cells(np.round(bearings) % 360, "°"),
        ("View", 1.2, True): _cells(np.where(cones.aperture < 360, cones.aperture, np.nan), "°"),
        ("Tilt", 1.1, True): _cells(scene.tilts, "°"),
        ("Note", 2, False): states.tolist(),
    }
    table = {column: cells for column, cells in table.items() if any(cells)}
    return list(table), [list(row) for row in zip(*table.values(), strict=True)]
