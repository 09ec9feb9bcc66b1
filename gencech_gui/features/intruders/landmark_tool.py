"""Mark where an intruder starts, or what it must not reach."""

import numpy as np

from gencech._base import Floats, SceneError
from gencech._scene import Landmark
from gencech_gui.model import Document, ViewState
from gencech_gui.views import OutlineTool


class LandmarkTool(OutlineTool):
    def __init__(self, part: str, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self._part = part
        self.hint = (
            f"Mark the {part}: drag a rectangle, or click a point or a line and press Enter. "
            "Click the first corner again for an area."
        )

    def finish(self, corners: Floats, *, closed: bool) -> None:
        if not len(corners):
            raise SceneError(f"click where the {self._part} is first")
        scene = self.document.scene
        before = getattr(scene.parts, self._part)
        place = Landmark.through(
            np.asarray(corners), closed=closed, name=before.name if before else ""
        )
        self.document.edit(f"mark the {self._part}", scene.with_parts(**{self._part: place}))
        self.state.use(None)
