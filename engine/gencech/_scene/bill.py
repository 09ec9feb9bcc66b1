"""What a client is given: a name for each sensor, and the bill of materials."""

import re
from collections import Counter
from dataclasses import replace
from functools import lru_cache
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from gencech._base import Ints, harmless
from gencech._lazy import scipy
from gencech._scene.places import Places
from gencech._scene.scene import Scene


class Item(NamedTuple):
    """The sensors of one type. Those that are installed already are not bought again."""

    name: str
    purpose: str
    installed: int
    quantity: int
    price: float | None

    @property
    def cost(self) -> float | None:
        return None if self.price is None else float(f"{self.quantity * self.price:.14g}")


def bill_of(scene: Scene) -> list[Item]:
    kinds = [kind.name if kind else "" for kind in scene.types()]
    counts = Counter(zip(kinds, scene.installed.tolist(), strict=True))
    known = {name: (kind.purpose, kind.cost) for name, kind in scene.parts.types.items()}
    return [
        Item(name or "No type", purpose, counts[name, True], counts[name, False], price)
        for name, (purpose, price) in (known | {"": ("", None)}).items()
        if counts[name, True] or counts[name, False]
    ] + _mounting(scene)


def total_cost(items: list[Item]) -> float | None:
    """Return the cost of the items that have a price, or None if none has."""
    costs = [item.cost for item in items if item.cost is not None]
    return float(f"{sum(costs):.14g}") if costs else None


def sensor_name(scene: Scene, row: int) -> str:
    """Return a sensor's label, or else its type's initials and its number, such as AP-01.

    The number is its id and one, so it stays when others come and go.
    """
    kind = scene.type_at(row)
    return (
        harmless(scene.labels[row])
        or f"{_initials(kind.name if kind else '')}-{scene.ids[row] + 1:02}"
    )


def sensor_names(scene: Scene) -> list[str]:
    """A name that is another sensor's label gets a letter."""
    taken, names = set(scene.labels), []
    for row, label in enumerate(scene.labels.tolist()):
        name = label or sensor_name(scene, row)
        while not label and name in taken:
            name += "a"
        names.append(name)
    return names


def sites_under(scene: Scene, sites: Places) -> Ints:
    """Return the site at which each sensor stands, or -1."""
    apart, nearest = scipy.spatial.KDTree(sites.corners).query(scene.centers[:, :2])
    return np.where(apart <= 1e-6 * scene.typical_radius, nearest, -1)


def with_site_names(scene: Scene, rows: Ints) -> Scene:
    """Let those of some sensors that stand at a named site, and have no label, take its name."""
    if not (sites := scene.parts.sites) or not len(rows):
        return scene
    labels, taken = scene.labels.copy(), set(scene.labels)
    for row, site in zip(
        rows.tolist(), sites_under(scene.taking(rows), sites).tolist(), strict=True
    ):
        if site >= 0 and not labels[row] and (name := sites.entries[site].get("label")):
            offers = chain([str(name)], (f"{name} {number}" for number in count(2)))
            labels[row] = next(offer for offer in offers if offer not in taken)
            taken.add(labels[row])
    return replace(scene, labels=labels)


def _mounting(scene: Scene) -> list[Item]:
    if not ((sites := scene.parts.sites) and sites.costs.any()):
        return []
    used = Counter(sites_under(scene, sites)[~scene.installed].tolist())
    return [
        Item(f"Mounting at {sites.name(site)}", "", 0, number, float(sites.costs[site]))
        for site, number in sorted(used.items())
        if site >= 0 and sites.costs[site]
    ]


@lru_cache(maxsize=256)
def _initials(name: str) -> str:
    parts = re.findall(r"[^\W\d_]+", re.split(r"\s\d", name)[0])  # "5 GHz" is no part of it.
    if len(parts) > 1 and not parts[0].isupper():
        return "".join(part[0] for part in parts[:3]).upper()
    return parts[0][:3].upper() if parts else "S"
