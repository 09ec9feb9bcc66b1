"""The class for each kind of model. The scene says which kind it gets."""

from gencech._models.balls import BallModel
from gencech._models.model import Model
from gencech._models.regions import RegionModel
from gencech._models.zoned import ZonedModel
from gencech._scene import BALLS, REGIONS, ModelKind, Scene

_MODELS: dict[ModelKind, type[Model]] = {BALLS: BallModel, REGIONS: RegionModel}


def model_of(scene: Scene) -> Model:
    kind = _MODELS[scene.model]
    return ZonedModel(scene, kind) if has_zones(scene) else kind(scene)


def has_zones(scene: Scene) -> bool:
    return bool(scene.parts.zones) and scene.dimension == 2
