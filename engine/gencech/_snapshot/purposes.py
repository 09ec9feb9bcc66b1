"""What the sensors of each purpose cover on their own."""

from dataclasses import dataclass
from typing import NamedTuple

from gencech._base import harmless, words
from gencech._scene import Scene
from gencech._snapshot.service import Service


class PurposeCoverage(NamedTuple):
    name: str
    sensors: int
    fraction: float | None  # Of the field, covered k times. None if it cannot be measured.
    gaps: int
    service: Service  # Its demand. It has no links.

    @property
    def share(self) -> float | None:
        """Its share of the field or, with no field, of the demand."""
        if self.fraction is None and self.service.missed is not None:
            return self.service.covered / self.service.total if self.service.total else 1.0
        return self.fraction

    @property
    def in_words(self) -> str:
        said = [words.plural(self.sensors, "sensor")]
        if self.fraction is not None:
            said.append(words.field_headline(self.fraction, self.gaps, self.service.scene.parts.k))
        said.append(self.service.demand_in_words)
        return f"{harmless(self.name)} alone: {'; '.join(filter(None, said))}."


@dataclass(frozen=True, eq=False)
class Purposes:
    """It lists none where they would only repeat the figures of the whole scene."""

    scene: Scene
    coverages: list[PurposeCoverage]
