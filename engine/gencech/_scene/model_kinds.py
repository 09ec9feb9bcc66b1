"""Which coverage model a scene gets. This is the only place that decides it.

The models themselves are in `gencech._models`, which needs the compiled engine. What a picture or
a text must know of a model is here, so that the window can open before the engine has loaded.
"""

from typing import NamedTuple

from gencech._scene.parts import Parts
from gencech._scene.settings import Cones, Levels


class ModelKind(NamedTuple):
    name: str
    # Whether each sensor covers its whole ball. Only then does the nerve theorem hold, do
    # simplices have births, and can a picture draw the coverage without an analysis.
    is_round: bool
    complex_name: str
    holes_name: str
    assumptions: str  # For the report. {noun} is "disk" or "ball".


BALLS = ModelKind(
    "balls",
    is_round=True,
    complex_name="Čech",
    holes_name="Čech holes",
    assumptions="Each sensor is taken to cover a whole {noun} of its radius. "
    "Walls and fading are not simulated.",
)
TORUS = BALLS._replace(name="torus")
REGIONS = ModelKind(
    "regions",
    is_round=False,
    complex_name="Nerve",
    holes_name="Holes of the regions",
    assumptions="Each sensor is taken to cover what lies in its view cone and within its radius, "
    "times the transmission of each wall on the straight way there. "
    "Reflections are not simulated. Areas are right to within 0.1% of the field.",
)


def wanted_model(parts: Parts, cones: Cones, levels: Levels | None) -> ModelKind:
    """Return the model that can follow all that a scene holds."""
    if parts.walls or (cones.aperture < 360).any() or (levels and levels.near.any()):
        return REGIONS
    return TORUS if parts.cell else BALLS
