"""The class for each kind of model. The scene says which kind it gets."""

from gencech._models.balls import BallModel
from gencech._models.model import Model
from gencech._models.regions import RegionModel
from gencech._models.torus import TorusModel
from gencech._models.zoned import ZonedModel
from gencech._scene import BALLS, REGIONS, TORUS, ModelKind, Scene

_MODELS: dict[ModelKind, type[Model]] = {BALLS: BallModel, REGIONS: RegionModel, TORUS: TorusModel}


def model_of(scene: Scene) -> Model:
    kind = _MODELS[scene.model]
    return ZonedModel(scene, kind) if has_zones(scene) else kind(scene)


def has_zones(scene: Scene) -> bool:
    return bool(scene.parts.zones) and scene.dimension == 2


def bare_model_of(scene: Scene) -> BallModel:
    """Return the model of the whole balls, for the questions that only they give a meaning to."""
    return TorusModel(scene) if scene.model is TORUS else BallModel(scene)
