"""What a client is given: a name for each sensor, and the bill of materials."""

import re
from collections import Counter
from typing import NamedTuple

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
    ]


def total_cost(items: list[Item]) -> float | None:
    """Return the cost of the items that have a price, or None if none has."""
    costs = [item.cost for item in items if item.cost is not None]
    return float(f"{sum(costs):.14g}") if costs else None


def sensor_names(scene: Scene) -> list[str]:
    """Return each sensor's label, or else its type's initials and a number, such as AP-01."""
    taken, numbers, names = set(scene.labels), Counter[str](), []
    for name, kind in zip(scene.labels.tolist(), scene.types(), strict=True):
        prefix = _initials(kind.name if kind else "")
        while not name:
            numbers[prefix] += 1
            offered = f"{prefix}-{numbers[prefix]:02}"
            if offered not in taken:
                name = offered
        names.append(name)
    return names


def _initials(name: str) -> str:
    parts = re.findall(r"[^\W\d_]+", name)
    if len(parts) > 1 and not parts[0].isupper():
        return "".join(part[0] for part in parts[:3]).upper()
    return parts[0][:3].upper() if parts else "S"
