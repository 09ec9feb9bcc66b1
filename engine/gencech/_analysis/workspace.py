"""What the analyses of one scene share, and what they keep from one scene to the next."""

from gencech._base import Bools
from gencech._models import BallModel, Model, bare_model_of, model_of
from gencech._scene import Scene
from gencech._snapshot import Plane, Pursued, Snapshot


class Workspace:
    def __init__(self, scene: Scene) -> None:
        self.model = model_of(scene)
        self.plane: Plane | None = None
        self.pursued: Pursued | None = None
        self.gesture: object = None
        self.snapshot = Snapshot()  # The latest of each part, which may be of an earlier scene.
        self._bare = self.model if isinstance(self.model, BallModel) else bare_model_of(scene)
        self._by_purpose: dict[str, Model] = {}
        self._followed: set[str] = set()  # The purposes whose models have the present scene.

    @property
    def scene(self) -> Scene:
        return self.model.scene

    @property
    def bare(self) -> BallModel:
        """The model of the whole balls, for the questions that only they give a meaning to."""
        return self._bare

    def move_to(self, scene: Scene) -> None:
        self.model.follow(scene)
        self._bare.follow(scene)
        self._followed.clear()

    def model_for(self, purpose: str, sensors: Bools) -> Model:
        """Return the model of just one purpose's sensors. It follows edits too."""
        if purpose in self._followed:
            return self._by_purpose[purpose]
        scene = self.scene.only(sensors)
        if scene is self.scene:
            return self.model
        if purpose not in self._by_purpose:
            self._by_purpose[purpose] = model_of(scene)
        self._by_purpose[purpose].follow(scene)
        self._followed.add(purpose)
        return self._by_purpose[purpose]
